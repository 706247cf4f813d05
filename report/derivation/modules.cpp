#include "report/derivation/modules.hpp"

#include "engine/program/printer.hpp"
#include "report/derivation/page.hpp"

#include <fmt/format.h>

namespace uriel::report {

void write_heading(std::ostream& out, const std::string& name, const engine::Procedure& procedure,
                   const DerivationLayout& layout) {
    Page page(out, layout);
    page.display(0, engine::heading_of(name, procedure, layout.spelling), Colour::Bold);
    page.blank_line();
}

void write_state(std::ostream& out, const engine::WrittenModule& module,
                 const DerivationLayout& layout) {
    Page page(out, layout);
    page.line(0,
              "module " + module.outline.name +
                  (module.refines ? " refines " + module.refines->fact()->name : ""),
              Colour::Bold);
    page.blank_line();
    for (const engine::ModulePtr& used : module.scope.modules_named()) {
        page.line(2, "uses " + used->id.name);
    }
    for (const logic::Declaration& variable :
         module.refines ? module.representation.concrete : module.module->variables) {
        if (module.scope.find(variable.name)->hidden_by.empty()) {
            page.display(2, "var " +
                                logic::to_string(engine::Declarations{variable}, layout.spelling));
        }
    }
    const logic::Term holds =
        module.refines ? module.representation.coupling : module.module->invariant;
    if (!holds.is(logic::Op::True)) {
        page.display(2, fmt::format("{} {}", module.refines ? "coupling" : "invariant",
                                    logic::to_string(holds, layout.spelling)));
    }
}

void write_part(std::ostream& out, const engine::WrittenModule& module, std::size_t position,
                const DerivationLayout& layout) {
    Page page(out, layout);
    const engine::WrittenPart& part = module.parts[position];
    page.blank_line();
    page.display(0, heading_of(part, layout.spelling), Colour::Bold);
    page.blank_line();
    page.display(4, to_lines(abstract_statement(*module.module, position), layout.spelling));
    if (module.refines) {
        page.blank_line();
        page.line(0, fmt::format("≼ {}", engine::data_refinement_law().name), Colour::Blue);
    } else {
        page.owes(2, owed_by_part(module, position), {});
    }
}

} // namespace uriel::report
