#include "engine/semantics/equivalence/equivalence.hpp"

#include "engine/program/names.hpp"
#include "frontend/angel/items.hpp"
#include "logic/terms/build.hpp"

namespace uriel::frontend::angel {

namespace {

using engine::semantics::Equivalence;

/// Reads one `test` or `command` line, if one stands next.
bool abstract_declaration(ItemContext& context, Environment& local, logic::Terms& tests) {
    Parser& parser = context.parser();
    const bool is_test = parser.accept("test");
    if (!is_test && !parser.accept("command")) {
        return false;
    }
    const Node names = parser.names();
    for (const Node& name : names.children) {
        engine::syntax::Symbol symbol{engine::syntax::Command{}, name.place};
        if (is_test) {
            tests.push_back(logic::constant(name.text, logic::Type::boolean()));
            symbol.meaning = engine::syntax::Abbreviation{tests.back()};
        }
        context.checked(
            [&] { local.names.declare(engine::syntax::Space::Value, name.text, symbol); });
    }
    parser.accept(";");
    return true;
}

engine::Task task_of(const engine::Item& outline, const Equivalence& claim) {
    const auto derive = [outline, claim](obligations::Prover&) {
        engine::Item item = outline;
        item.steps.push_back({.line = item.line,
                              .source = "equivalence " + item.name,
                              .owes = engine::semantics::owed_by(claim)});
        return item;
    };
    return {outline.name, outline.line, derive, [claim](obligations::Prover& prover) {
                return engine::semantics::executable(claim, prover);
            }};
}

} // namespace

void read_equivalence(ItemContext& context) {
    Parser& parser = context.parser();
    engine::Item item{.file = context.source()->path(), .kind = "equivalence"};
    item.line = parser.expect("equivalence").place.line;
    item.name = context.item_name().text;
    item.vacuity = context.vacuity();
    Environment local = context.environment();
    declare_type_parameters(read_type_parameters(parser), local);
    Equivalence claim;
    while (abstract_declaration(context, local, claim.tests) ||
           context.local_declaration(local, item.vacuity)) {
    }
    claim.scope = local.scope;
    std::vector<std::string_view> keywords = {"code", "end"};
    std::erase_if(keywords, [&](std::string_view word) {
        const auto* symbol = local.names.find(engine::syntax::Space::Value, std::string(word));
        return symbol != nullptr && symbol->as<engine::syntax::Command>() != nullptr;
    });
    bool is_sound = true;
    for (engine::Program& program : claim.programs) {
        parser.expect("code");
        const Node code = parser.program_before(keywords);
        is_sound &= context.checked([&] { program = local.elaborator().program(code); }) &&
                    context.well_formed(program, local.scope, code.place);
        for (const std::string& called : engine::free_procedures(program)) {
            context.report({code.place, "`" + called +
                                            "` is known only by its specification, so "
                                            "an equivalence cannot call it"});
        }
    }
    parser.expect("end");
    if (is_sound) {
        context.set_value(std::make_shared<const Equivalence>(claim));
        context.add_task(task_of(item, claim));
    }
}

} // namespace uriel::frontend::angel
