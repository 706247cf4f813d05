// The item `module`, which may be a refinement.
#include "engine/laws/calculus/vocabulary.hpp"
#include "engine/modules/call_sequences.hpp"
#include "engine/program/printer.hpp"
#include "frontend/angel/file_reader.hpp"
#include "frontend/angel/parts.hpp"
#include "frontend/angel/uses.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::frontend::angel {
namespace {

using engine::ModulePtr;
using engine::Program;
using engine::syntax::Error;
using engine::syntax::Space;
using logic::Op;
using logic::Term;

/// The names along `refines` from this module, wherever in the file they stand, if they come back.
std::vector<std::string> cycle_from(const std::string& name, Parser& parser) {
    const std::size_t position = parser.position();
    std::map<std::string, std::string> refines;
    for (parser.rewind(0); !parser.at_end(); parser.take()) {
        const std::size_t after = parser.at("[", 2) ? parser.past_brackets(2) : 2;
        if (parser.at("module") && parser.at("refines", after)) {
            refines.emplace(parser.peek(1).text, parser.peek(after + 1).text);
        }
    }
    parser.rewind(position);
    std::vector<std::string> chain{name};
    while (chain.size() <= refines.size() && refines.contains(chain.back())) {
        chain.push_back(refines[chain.back()]);
        if (chain.back() == name) {
            return chain;
        }
    }
    return {};
}

/// Reads from after a module's name to its `end`. It throws at a fault in anything but steps or
/// code.
class ModuleReader {
public:
    ModuleReader(ItemContext& context, Node name, Place start, std::string prefix)
        : context_(context), parser_(context.parser()), name_(std::move(name)), start_(start),
          prefix_(std::move(prefix)), local_(context.environment()) {
        written.outline = {.file = context.source()->path(),
                           .kind = "module",
                           .name = name_.text,
                           .line = start.line,
                           .vacuity = context.vacuity()};
        interface.id.name = prefix_ + name_.text;
    }

    void read() {
        named.type_parameters = read_type_parameters(parser_);
        if (parser_.accept("refines")) {
            read_refined_name();
        } else {
            interface.id.types = declare_type_parameters(named.type_parameters, local_);
        }
        while (read_declaration()) {
        }
        settle_state();
        while (!parser_.accept("end")) {
            read_part();
        }
        finish();
    }

    engine::WrittenModule written;
    engine::ModuleInterface interface;     ///< unless it is a refinement; with no `item`
    engine::Implementation implementation; ///< with no `item`, and no `module` unless a refinement
    NamedModule named;

private:
    void read_refined_name() {
        refined_name_ = parser_.name("the name of the module that it refines");
        const engine::syntax::Symbol* symbol = local_.names.find(Space::Item, refined_name_.text);
        if (symbol == nullptr || symbol->as<engine::syntax::WholeItem>() == nullptr) {
            if (const auto cycle = cycle_from(name_.text, parser_); !cycle.empty()) {
                throw Error(refined_name_.place, fmt::format("the refinements form a cycle: {}",
                                                             fmt::join(cycle, " refines ")));
            }
        }
        base_ = module_named(refined_name_, local_);
        named.places = base_->places;
        const Node repeated = read_type_parameters(parser_);
        const Node& own = named.type_parameters.present() ? named.type_parameters
                          : repeated.present()            ? repeated
                                                          : base_->type_parameters;
        if (declare_type_parameters(own, local_) != base_->module->id.types) {
            throw Error(name_.place, fmt::format("a refinement has the type parameters of `{}`, "
                                                 "under names that no type above it has",
                                                 refined_name_.text));
        }
        named.type_parameters = base_->type_parameters;
        for (const ModulePtr& shared : base_->module->uses) {
            use_module(local_, shared, *base_, refined_name_);
        }
    }

    bool read_declaration() {
        if (parser_.at("var")) {
            read_variables();
        } else if (parser_.at("invariant") || parser_.at("coupling")) {
            if (!base_ && parser_.at("coupling")) {
                throw Error(parser_.peek().place, "only a refinement has a `coupling`");
            }
            clauses_.push_back(read_clause());
        } else if (parser_.at("let")) {
            lets_.push_back(parser_.position());
            parser_.take();
            parser_.let_heading();
            parser_.term();
        } else if (parser_.at("const")) {
            throw Error(parser_.peek().place, "a module's constants are declared above it");
        } else {
            const std::vector<Use> uses = read_used_names(parser_, local_);
            std::ranges::for_each(uses, [&](const Use& use) { add_use(use); });
            return !uses.empty();
        }
        parser_.accept(";");
        return true;
    }

    Node read_clause() {
        parser_.take();
        if (parser_.at_name() && parser_.at(":", 1)) {
            parser_.take();
            parser_.take();
        }
        Node formula = parser_.term();
        require_line_end(parser_);
        return formula;
    }

    void add_use(const Use& use) {
        const std::vector<ModulePtr> reached = engine::with_those_used({&use.module, 1});
        if (base_ && !is_among(use.module->id, base_->module->uses)) {
            const std::vector<ModulePtr> abstract = engine::with_those_used({&base_->module, 1});
            for (const ModulePtr& each : reached) {
                if (std::ranges::contains(abstract, each->id.name,
                                          [](const ModulePtr& other) { return other->id.name; })) {
                    throw Error(use.name.place,
                                fmt::format("a refinement of `{}` cannot use `{}`: `{}` is part of "
                                            "the abstract state",
                                            refined_name_.text, use.name.text, each->id.name));
                }
            }
            own_uses_.push_back(use.module);
        }
        use_module(local_, use.module, *use.named, use.name);
        interface.uses.push_back(use.module);
        named.places.insert_range(use.named->places);
    }

    void read_variables() {
        parser_.take();
        const Node declared = parser_.declarations();
        for (const Node& group : declared.children) {
            if (!group.text.empty()) {
                throw Error(group.place, fmt::format("`{}` is only for parameters", group.text));
            }
            const logic::Domain domain = local_.elaborator().domain(group[1]);
            for (const Term used : logic::free_names(engine::terms_of(domain))) {
                if (!used.is(Op::Constant)) {
                    throw Error(group[1].place,
                                fmt::format("the type of a module's variable may not mention the "
                                            "variable `{}`",
                                            used.name()));
                }
            }
            for (const Node& name : group[0].children) {
                add_variable(name, {logic::variable(prefix_ + name.text, domain.type()), domain});
            }
        }
    }

    void add_variable(const Node& name, const logic::Declaration& variable) {
        for (const logic::Declaration& abstract : earlier_state()) {
            if (engine::unqualified(abstract.name.name()) == name.text) {
                throw Error(name.place,
                            fmt::format("`{}` is a variable of the abstract state, so a concrete "
                                        "one may not have its name",
                                        name.text));
            }
        }
        // It may hide a name of the file, as the variables of any item may.
        const auto* earlier = local_.names.find(Space::Value, name.text);
        if (earlier != nullptr &&
            earlier == context_.environment().names.find(Space::Value, name.text)) {
            local_.names.hide(Space::Value, name.text, {variable, name.place});
        } else {
            local_.names.declare(Space::Value, name.text, {variable, name.place});
        }
        if (const auto fault = engine::fault_in_declarations({variable}, local_.scope)) {
            throw Error(name.place, *fault);
        }
        local_.scope = local_.scope.with_variables({variable});
        interface.variables.push_back(variable);
        named.places[variable.name.name()] = name.place;
    }

    /// Without the variables of modules, which a later refinement may go on using.
    [[nodiscard]] engine::Declarations earlier_state() const {
        if (!base_ || !base_->refinement) {
            return base_ ? base_->module->variables : engine::Declarations();
        }
        engine::Declarations all = base_->refinement->representation.abstract;
        all.append_range(base_->refinement->variables);
        return all;
    }

    /// All the variables are known by now, so a clause or a `let` may speak of any.
    void settle_state() {
        implementation.name = interface.id.name;
        implementation.variables = interface.variables;
        implementation.scope = written.scope = local_.scope;
        if (base_) {
            add_abstract_state();
        }
        Environment inner = with_abstract_state(local_);
        const std::size_t position = parser_.position();
        for (const std::size_t let : lets_) {
            parser_.rewind(let);
            context_.local_declaration(inner, written.outline.vacuity);
        }
        parser_.rewind(position);
        local_.names = inner.names;
        Term& all = base_ ? written.representation.coupling : interface.invariant;
        for (const Node& clause : clauses_) {
            all = logic::both(all, inner.elaborator().formula(clause));
        }
        implementation.representation = written.representation;
        written.parts.resize(base_ ? base_->module->procedures.size() + 1 : 1);
        implementation.witnesses.resize(written.parts.size());
    }

    void add_abstract_state() {
        engine::Representation& states = written.representation;
        implementation.own_modules = engine::with_those_used(own_uses_);
        states.abstract = earlier_state();
        states.concrete = interface.variables;
        states.concrete.append_range(engine::variables_of(implementation.own_modules));
        if (base_->refinement) {
            states.coupling = base_->refinement->representation.coupling;
            for (const ModulePtr& earlier : base_->refinement->own_modules) {
                if (!is_among(earlier->id, implementation.own_modules)) {
                    states.abstract.append_range(earlier->variables);
                    states.coupling = logic::both(states.coupling, earlier->invariant);
                }
            }
        }
        for (const logic::Declaration& variable : states.abstract) {
            name_variable(local_, variable, qualifier_of(refined_name_.text),
                          named.places[variable.name.name()]);
        }
    }

    [[nodiscard]] Environment with_abstract_state(Environment environment) const {
        environment.scope = environment.scope.with_variables(written.representation.abstract);
        return environment;
    }

    void read_part() {
        const Token& keyword = parser_.peek();
        if (keyword.is("procedure")) {
            parser_.take();
            const Node name = parser_.name("a name after `procedure`");
            base_ ? read_refined_procedure(name, keyword.place)
                  : read_abstract_procedure(name, keyword.place);
        } else if (keyword.is("initially")) {
            read_initially();
        } else if (keyword.is("invariant") && !base_ && interface.procedures.empty()) {
            interface.invariant =
                logic::both(interface.invariant, local_.elaborator().formula(read_clause()));
        } else if (keyword.is("let")) {
            Environment inner = with_abstract_state(local_);
            context_.local_declaration(inner, written.outline.vacuity);
            local_.names = inner.names;
        } else if (keyword.is("var") || keyword.is("uses") || keyword.is("invariant") ||
                   keyword.is("coupling")) {
            throw Error(
                keyword.place,
                fmt::format("`{}` comes before `initially` and the procedures", keyword.text));
        } else if (parser_.at_end() || context_.at_item()) {
            parser_.fail_missing(fmt::format("the `end` of module `{}`", name_.text));
        } else {
            parser_.fail("`initially`, `procedure` or `end`");
        }
        parser_.accept(";");
    }

    /// Whether this `end` is that of an `initially` with a body, or with none, and not the
    /// module's.
    [[nodiscard]] bool at_end_of_part(bool has_body) const {
        const bool goes_on = has_body || parser_.peek(1).place.column > start_.column;
        return parser_.at("end") &&
               (parser_.at("end", 1) || (parser_.at("procedure", 1) && goes_on));
    }

    void read_initially() {
        const Place place = parser_.take().place;
        if (written.parts[0].derive) {
            throw Error(place, "a module has only one `initially`");
        }
        PartReader reader(context_, local_, "initially", place);
        if (base_) {
            reader.read_body(read_to_body(0, reader, place), nullptr);
            if (!parser_.accept("end") && !parser_.at("procedure")) {
                parser_.fail_missing("the `end` of `initially`");
            }
        } else {
            interface.initially = local_.elaborator().formula(parser_.term());
            require_line_end(parser_);
            parser_.accept(";");
            const bool has_body = parser_.at("step") || parser_.at("code");
            parser_.at("let") ? reader.leave_without_body(abstract_start(place), nullptr)
                              : reader.read_body(abstract_start(place), nullptr);
            if (at_end_of_part(has_body)) {
                parser_.take();
            }
        }
        written.parts[0] = reader.finish();
    }

    [[nodiscard]] Program abstract_start(Place place) const {
        const logic::Terms frame = engine::calculus::joined(
            engine::names_of(interface.variables),
            engine::names_of(engine::variables_of(local_.scope.modules())));
        return Program::specification(frame, Term(), interface.initially, place.line);
    }

    void read_abstract_procedure(const Node& name, Place place) {
        const std::string internal = prefix_ + name.text;
        if (std::ranges::contains(interface.procedures, internal, &engine::Procedure::name)) {
            throw Error(name.place, fmt::format("`{}` is already declared, at line {}", name.text,
                                                named.places[internal + "("].line));
        }
        if (parser_.at("[")) {
            throw Error(parser_.peek().place, "it is the module that takes type parameters");
        }
        PartReader reader(context_, local_, name.text, place);
        const engine::Parameters parameters = reader.read_parameters();
        reader.declare_parameters(parameters);
        const engine::ProcedureOrigin origin{.module = interface.id.name,
                                             .position = interface.procedures.size()};
        engine::Procedure procedure = reader.read_procedure(
            {internal, parameters, {}, {}, std::make_shared<const engine::ProcedureOrigin>(origin)},
            interface.invariant);
        written.parts.push_back(reader.finish());
        written.outline.vacuity.append_range(reader.vacuity());
        interface.procedures.push_back(std::make_shared<const engine::Procedure>(procedure));
        named.places[internal + "("] = name.place;
        // Within the module the invariant may be broken, so a call owes it, and gets it back.
        const Program s = procedure.introduced;
        procedure.introduced =
            Program::specification(s.frame(), logic::both(interface.invariant, s.pre()),
                                   logic::both(s.post(), interface.invariant), s.line());
        offer_to_later_ones(std::move(procedure), name);
    }

    /// A procedure of a module that it uses keeps its name.
    void offer_to_later_ones(engine::Procedure procedure, const Node& name) {
        const engine::Meaning* other = local_.scope.callee(procedure.name);
        if (other != nullptr && !other->procedure->origin->module.empty()) {
            return;
        }
        const auto offered = std::make_shared<const engine::Procedure>(std::move(procedure));
        local_.scope = local_.scope.with_item(offered);
        local_.names.hide(Space::Procedure, name.text, {offered, name.place});
    }

    void read_refined_procedure(const Node& name, Place place) {
        std::vector<std::string> known;
        for (const engine::ProcedurePtr& each : base_->module->procedures) {
            known.push_back(engine::unqualified(each->name));
        }
        const auto position =
            static_cast<std::size_t>(std::ranges::find(known, name.text) - known.begin());
        if (position == known.size()) {
            throw Error(name.place,
                        fmt::format("in module `{}`: {}", refined_name_.text,
                                    engine::syntax::unknown("procedure", name.text, known)));
        }
        if (written.parts[position + 1].derive) {
            throw Error(name.place, fmt::format("`{}` is already refined, at line {}", name.text,
                                                written.parts[position + 1].place.line));
        }
        const engine::ProcedurePtr& abstract = base_->module->procedures[position];
        PartReader reader(context_, local_, name.text, place);
        if (parser_.at("(") && reader.read_parameters() != abstract->parameters) {
            throw Error(name.place, "a refined procedure has the parameters of the abstract one, "
                                    "which need not be repeated");
        }
        reader.declare_parameters(abstract->parameters);
        const Program statement = read_to_body(position + 1, reader, place);
        if (local_.references != nullptr) {
            local_.references->push_back(
                {name.place, named.places[abstract->name + "("],
                 engine::description_of(*abstract) + "\n≼ " + engine::to_lines(statement)});
        }
        reader.read_body(statement, abstract);
        if (!parser_.accept("end")) {
            parser_.fail_missing(fmt::format("a step, or the `end` of procedure `{}`", name.text));
        }
        written.parts[position + 1] = reader.finish();
        const engine::ProcedureOrigin origin{.modules = engine::ids_of(local_.scope.modules()),
                                             .module = base_->module->id.name,
                                             .position = position};
        offer_to_later_ones({prefix_ + name.text,
                             abstract->parameters,
                             {},
                             as_specification(statement, reader.environment().scope),
                             std::make_shared<const engine::ProcedureOrigin>(origin)},
                            name);
    }

    /// Reads what may stand before a part's steps or code, and gives its statement.
    Program read_to_body(std::size_t position, PartReader& reader, Place place) {
        const auto read_locals = [&] {
            if (parser_.at("decreases")) {
                throw Error(parser_.peek().place,
                            "a refinement's procedure does not call itself: "
                            "let it call a recursive procedure above the module");
            }
            reader.read_preamble(true);
        };
        read_locals();
        Program statement = calculated(position, reader.environment(), place);
        read_locals();
        return statement;
    }

    /// Reads the part's witnesses, and gives the statement that it starts from.
    Program calculated(std::size_t position, const Environment& inner, Place place) {
        engine::Witnesses& witnesses = implementation.witnesses[position];
        while (parser_.at("witness")) {
            place = parser_.take().place;
            read_witnesses(with_abstract_state(inner), witnesses);
        }
        for (const engine::Witness& earlier :
             base_->refinement ? base_->refinement->witnesses[position] : engine::Witnesses()) {
            if (!std::ranges::contains(witnesses, earlier.variable, &engine::Witness::variable)) {
                witnesses.push_back(earlier);
            }
        }
        const engine::ModuleInterface& module = *base_->module;
        const engine::Calculated statement =
            position == 0
                ? concrete_start(module, written.representation, witnesses, inner.scope, place.line)
                : concrete_procedure(module, written.representation,
                                     *module.procedures[position - 1], witnesses, inner.scope,
                                     place.line);
        if (!statement) {
            throw Error(place, statement.error().message());
        }
        return *statement;
    }

    void read_witnesses(const Environment& inner, engine::Witnesses& witnesses) {
        const Node given = parser_.statement();
        parser_.accept(";");
        if (!given.is(Kind::Assignment) || given[0].children.size() != given[1].children.size()) {
            throw Error(given.place, "a witness is written `a := E`, with one value for each name");
        }
        for (std::size_t i = 0; i < given[0].children.size(); ++i) {
            const Term variable = inner.elaborator().term(given[0][i]);
            const Term value =
                inner.elaborator().term(engine::syntax::text(given[1][i]), variable.type(), true);
            if (std::ranges::contains(witnesses, variable, &engine::Witness::variable)) {
                throw Error(given[0][i].place, "this variable already has its witness");
            }
            if (variable.is_name() && logic::occurs(variable, value)) {
                throw Error(given[1][i].place,
                            fmt::format("`{0}` is the new state, which this witness gives: the old "
                                        "one is `{0}0`",
                                        given[0][i].text));
            }
            witnesses.push_back({variable, value});
        }
    }

    void finish() {
        std::vector<std::string> missing;
        for (std::size_t position = 1; position < written.parts.size(); ++position) {
            if (!written.parts[position].derive) {
                missing.push_back(
                    engine::unqualified(base_->module->procedures[position - 1]->name));
            }
        }
        if (!missing.empty()) {
            throw Error(
                name_.place,
                fmt::format("`{}` leaves out `{}`: a refinement refines every procedure of `{}`",
                            name_.text, fmt::join(missing, "`, `"), refined_name_.text));
        }
        if (!written.parts[0].derive) {
            PartReader reader(context_, local_, "initially", start_);
            // With nothing asked of the first state, any will do.
            reader.leave_without_body(
                base_ ? calculated(0, local_, name_.place) : Program::skip(start_.line), nullptr);
            written.parts[0] = reader.finish();
        }
        written.module =
            base_ ? base_->module : std::make_shared<engine::ModuleInterface>(interface);
        written.refines = base_ ? base_->item : nullptr;
        implementation.module = base_ ? base_->module : nullptr;
    }

    ItemContext& context_;
    Parser& parser_;
    Node name_;
    Place start_;
    std::string prefix_;
    Environment local_;
    Node refined_name_;
    NamedModulePtr base_; // what it refines, if anything
    std::vector<ModulePtr> own_uses_;
    std::vector<Node> clauses_;
    std::vector<std::size_t> lets_; // their positions
};

/// The module as its clients see it.
ModulePtr published(engine::ModuleInterface module, const engine::SharedItemPtr& item) {
    module.item = item;
    for (engine::ProcedurePtr& procedure : module.procedures) {
        engine::ProcedureOrigin origin = *procedure->origin;
        origin.modules.push_back(module.id);
        origin.item = item;
        origin.fact = item->fact();
        const auto seen = std::make_shared<engine::Procedure>(*procedure);
        seen->origin = std::make_shared<const engine::ProcedureOrigin>(std::move(origin));
        procedure = seen;
    }
    return std::make_shared<const engine::ModuleInterface>(std::move(module));
}

} // namespace

void FileReader::read_module() {
    const std::size_t start = parser_.position();
    const std::size_t faults = reading_.faults;
    parser_.take();
    const Node name = item_name();
    try {
        define_module(name, start, faults);
    } catch (...) {
        if (environment_.names.find(Space::Item, name.text) == nullptr) {
            environment_.names.hide(Space::Item, name.text, {{}, name.place});
        }
        throw;
    }
}

void FileReader::define_module(const Node& name, std::size_t start, std::size_t faults) {
    ModuleReader reader(*this, name, item_.place, exports_.prefix);
    reader.read();
    const auto written = std::make_shared<const engine::WrittenModule>(std::move(reader.written));
    set_value(written);
    const engine::SharedItemPtr item = shared_item(
        obligations::FactKind::Module, start, faults,
        [written](obligations::Prover& prover) { return engine::build_module(*written, prover); });

    const ModulePtr module = written->refines ? written->module : published(reader.interface, item);
    reader.implementation.item = reader.named.item = item;
    reader.implementation.module = reader.named.module = module;
    const auto implementation =
        std::make_shared<const engine::Implementation>(std::move(reader.implementation));
    reader.named.refinement = written->refines ? implementation : nullptr;
    if (reading_.faults == faults || environment_.names.find(Space::Item, name.text) == nullptr) {
        declare(Space::Item, name,
                {engine::syntax::WholeItem{std::make_shared<const NamedModule>(reader.named)}});
    }
    declares_soundly_ = true;
    engine::Task task{name.text, item_.place.line,
                      [item](obligations::Prover& prover) { return item->built(prover)->item; }};
    if (written->refines || std::ranges::any_of(written->parts, &engine::WrittenPart::has_body)) {
        add([implementation](Environment& each) {
            each.scope =
                each.scope.with_implementation(implementation->module->id.name, implementation);
        });
        task.executable = [implementation, file = source_->path()](obligations::Prover& prover) {
            require_steps_taken(implementation->item->built(prover)->item);
            return engine::executable(implementation, file, prover);
        };
    } else {
        task.executable = [](obligations::Prover&) -> std::unique_ptr<engine::Executable> {
            throw engine::CannotRun("it is only a specification: name a refinement of it");
        };
    }
    add_task(std::move(task));
}

} // namespace uriel::frontend::angel
