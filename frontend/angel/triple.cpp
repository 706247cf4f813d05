#include "frontend/angel/triple.hpp"

#include "engine/inference/filling/filling.hpp"
#include "engine/modules/running.hpp"
#include "engine/program/ghosts.hpp"
#include "engine/program/printer.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "frontend/angel/steps.hpp"
#include "frontend/angel/uses.hpp"

#include <array>

namespace uriel::frontend::angel {

namespace {

using engine::Program;
using engine::semantics::Contract;

/// What `NamedItem::value` points to. Its holes are filled once, whoever asks first.
struct SharedTriple : Contract {
    engine::SharedItem item;

    [[nodiscard]] Contract filled(obligations::Prover& prover) const {
        Contract whole = *this;
        whole.code = item.built(prover)->bodies[0].annotated;
        return whole;
    }
};

std::shared_ptr<const SharedTriple> shared(const engine::Item& outline, const Contract& triple,
                                           const engine::PartDeriver& own) {
    const auto build = [own](obligations::Prover& prover) {
        engine::DerivedPart derived = own(prover);
        engine::require_modules(derived.item, derived.body.scope, prover);
        return engine::Built{std::move(derived.item), {std::move(derived.body)}};
    };
    return std::make_shared<const SharedTriple>(
        triple,
        engine::SharedItem(obligations::FactKind::Procedure, outline.name, outline.file, build));
}

engine::Task task_of(const engine::Item& outline,
                     const std::shared_ptr<const SharedTriple>& triple) {
    return {outline.name, outline.line,
            [triple](obligations::Prover& prover) { return triple->item.built(prover)->item; },
            [triple, file = outline.file](obligations::Prover& prover) {
                return engine::executable_client(engine::inference::has_hole_in_code(triple->code)
                                                     ? triple->filled(prover)
                                                     : Contract(*triple),
                                                 file, prover);
            }};
}

} // namespace

Contract filled_triple(const NamedItem& item, obligations::Prover& prover) {
    return std::static_pointer_cast<const SharedTriple>(item.as<Contract>())->filled(prover);
}

engine::PartDeriver deriver_of(ItemContext& context, const engine::Item& outline,
                               const Contract& contract, const Environment& local,
                               const Node& written) {
    const auto text = std::make_shared<const engine::inference::WrittenTriple>(
        contract, written, local.names, context.search(), context.storage());
    return [outline, text](obligations::Prover& prover) {
        const Contract& triple = text->contract;
        engine::DerivedPart part{outline};
        engine::Item& item = part.item;
        const Program filled = engine::inference::prove_triple(*text, prover, item);
        const Program code = erased(filled, triple.scope);
        part.body = {triple.scope, collected(code), filled};
        item.program = to_lines(code);
        item.incomplete = why_not_code(part.body.code);
        item.vacuity.push_back({triple.scope.claim(triple.specification.pre()),
                                "the precondition cannot hold, so any code meets the triple"});
        engine::require_callees(item, code, triple.scope, prover);
        return part;
    };
}

void read_triple(ItemContext& context) {
    Parser& parser = context.parser();
    engine::Item item{.file = context.source()->path(), .kind = "triple"};
    item.line = parser.peek().place.line;
    item.vacuity = context.vacuity();
    const bool is_partial = parser.accept("partial");
    parser.expect("triple");
    item.name = context.item_name().text;
    Environment local = context.environment();
    declare_type_parameters(read_type_parameters(parser), local);
    while (context.local_declaration(local, item.vacuity) || read_uses(context, local)) {
    }
    const Node pre = parser.accept("pre") ? parser.term() : Node();
    parser.accept(";");
    parser.expect("code");
    const Node code = parser.annotated_code(std::to_array<std::string_view>({"post"}));
    parser.expect("post");
    const Node post = parser.term();
    parser.accept(";");
    parser.expect("end");

    Contract triple{.scope = local.scope, .is_partial = is_partial, .pre_line = pre.place.line};
    logic::Term before;
    logic::Term after;
    bool is_sound =
        context.checked([&] { before = pre.present() ? local.elaborator().formula(pre) : before; });
    is_sound &= context.checked([&] {
        triple.code = engine::syntax::with_open_holes(local, code);
    }) && context.well_formed(triple.code, local.scope, code.place);
    is_sound &= context.checked([&] { after = local.elaborator().postcondition(post); });
    if (is_sound) {
        const logic::Terms frame =
            engine::names_of(engine::semantics::changed_by(triple.code, local.scope));
        triple.specification = Program::specification(frame, before, after, post.place.line);
        const auto whole = shared(item, triple, deriver_of(context, item, triple, local, code));
        context.set_value(std::shared_ptr<const Contract>(whole));
        context.add_task(task_of(item, whole));
    }
}

} // namespace uriel::frontend::angel
