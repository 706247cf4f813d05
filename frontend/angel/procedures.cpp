// The item `procedure`.
#include "engine/modules/running.hpp"
#include "frontend/angel/file_reader.hpp"
#include "frontend/angel/parts.hpp"

namespace uriel::frontend::angel {

using engine::syntax::Space;

void FileReader::read_procedure() {
    const std::size_t start = parser_.position();
    const std::size_t faults = reading_.faults;
    parser_.take();
    const Node name = item_name();
    try {
        define_procedure(name, start, faults);
    } catch (...) {
        if (environment_.names.find(Space::Procedure, name.text) == nullptr) {
            environment_.names.hide(Space::Procedure, name.text, {{}, name.place});
        }
        throw;
    }
}

void FileReader::define_procedure(const Node& name, std::size_t start, std::size_t faults) {
    PartReader reader(*this, environment_, name.text, item_.place);
    engine::ProcedureOrigin origin{
        declare_type_parameters(read_type_parameters(parser_), reader.environment())};
    const engine::Parameters parameters = reader.read_parameters();
    reader.declare_parameters(parameters);
    engine::Procedure procedure =
        reader.read_procedure({.name = exports_.prefix + name.text,
                               .parameters = parameters,
                               .origin = std::make_shared<const engine::ProcedureOrigin>(origin)},
                              logic::Term());
    const engine::WrittenPart part = reader.finish();
    set_value(part.steps ? std::any(part.steps) : std::any(part.code));

    origin = *procedure.origin;
    for (const engine::ModulePtr& used : part.scope().modules_named()) {
        origin.named.push_back(used->id.name);
    }
    origin.item = shared_item(
        obligations::FactKind::Procedure, start, faults,
        [part](obligations::Prover& prover) { return engine::build_procedure(part, prover); });
    origin.fact = origin.item->fact();
    procedure.origin = std::make_shared<const engine::ProcedureOrigin>(origin);
    const auto declared = std::make_shared<const engine::Procedure>(std::move(procedure));
    if (reading_.faults == faults ||
        environment_.names.find(Space::Procedure, name.text) == nullptr) {
        declare(Space::Procedure, name, {declared});
        add([declared](Environment& each) { each.scope = each.scope.with_item(declared); });
    }
    declares_soundly_ = true;
    add_task(
        {name.text, item_.place.line,
         [item = origin.item](obligations::Prover& prover) { return item->built(prover)->item; },
         [declared, scope = part.scope(), file = source_->path()](obligations::Prover& prover) {
             require_steps_taken(declared->origin->item->built(prover)->item);
             return engine::executable_procedure(declared, scope, file, prover);
         }});
}

engine::SharedItemPtr FileReader::shared_item(obligations::FactKind kind, std::size_t start,
                                              std::size_t faults, engine::SharedItem::Build build) {
    if (reading_.faults > faults) {
        build = [](obligations::Prover&) {
            return engine::Built{.item = {.errors = {{}}}, .not_code = "its text is in error"};
        };
    }
    return std::make_shared<const engine::SharedItem>(
        kind, exports_.prefix + item_.name, source_->path(),
        [taken = std::move(build), kept = reading_.storage](obligations::Prover& prover) {
            return taken(prover);
        },
        subsets_under(parser_.taken_since(start)));
}

} // namespace uriel::frontend::angel
