#include "frontend/angel/parts.hpp"

#include "engine/laws/calculus/vocabulary.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/syntax/holes.hpp"
#include "frontend/angel/uses.hpp"

#include <algorithm>
#include <array>
#include <ranges>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::Form;
using engine::Parameters;
using engine::Program;
using engine::syntax::Error;
using engine::syntax::Space;
using logic::Op;
using logic::Term;
using logic::Terms;

Terms passed_as(const Parameters& parameters, engine::Passing passing) {
    Terms names;
    for (const engine::Parameter& parameter : parameters) {
        if (parameter.passing == passing) {
            names.push_back(parameter.name());
        }
    }
    return names;
}

Program with_conditions(const Program& statement, Term pre, Term post) {
    return Program::specification(statement.frame(), pre, post, statement.line());
}

void declare_value(Environment& local, const logic::Declaration& variable, Place place) {
    const std::string& name = variable.name.name();
    if (local.names.find(Space::Value, name) != nullptr) {
        local.names.hide(Space::Value, name, {variable, place});
    } else {
        local.names.declare(Space::Value, name, {variable, place});
    }
}

} // namespace

PartReader::PartReader(ItemContext& context, Environment local, std::string name, Place start)
    : context_(context), parser_(context.parser()), local_(std::move(local)),
      part_{std::move(name), start, std::string(context.source()->line(start.line))},
      vacuity_(context.vacuity()) {}

Parameters PartReader::read_parameters() {
    if (!parser_.accept("(")) {
        return {};
    }
    parameters_ = parser_.at(")") ? Node() : parser_.declarations();
    parser_.expect(")");
    return parameters_.present() ? local_.elaborator().parameters(engine::syntax::text(parameters_))
                                 : Parameters();
}

void PartReader::declare_parameters(const Parameters& parameters) {
    std::vector<Place> places;
    for (const Node& group : parameters_.children) {
        std::ranges::transform(group[0].children, std::back_inserter(places), &Node::place);
    }
    places.resize(parameters.size(), part_.place);
    const Terms formals = engine::names_of(engine::declarations_of(parameters));
    for (const auto& [parameter, place] : std::views::zip(parameters, places)) {
        const std::string& name = parameter.name().name();
        const auto* outer = local_.names.find(Space::Value, name);
        const auto* declared = outer != nullptr ? outer->as<logic::Declaration>() : nullptr;
        if (declared != nullptr && declared->name.is(Op::Variable)) {
            throw Error(
                place, fmt::format("the parameter `{}` has the name of a module's variable", name));
        }
        for (const Term used : logic::free_names(engine::terms_of(parameter.declaration.domain))) {
            if (!used.is(Op::Constant) && !engine::is_among(used, formals)) {
                throw Error(place,
                            fmt::format("a parameter's type may not mention the variable `{}`",
                                        used.name()));
            }
        }
    }
    if (const auto fault = engine::fault_in_parameters(parameters, local_.scope)) {
        throw Error(parameters_.present() ? parameters_.place : part_.place, *fault);
    }
    for (const auto& [parameter, place] : std::views::zip(parameters, places)) {
        declare_value(local_, parameter.declaration, place);
        local_.scope = parameter.is_output() ? local_.scope.with_variables({parameter.declaration})
                                             : local_.scope.with_fixed({parameter.declaration});
    }
}

void PartReader::read_preamble(bool is_in_module) {
    while (true) {
        const Place place = parser_.peek().place;
        if (!measure_.present() && parser_.accept("decreases")) {
            measure_ = parser_.measure();
        } else if (parser_.at("let")) {
            context_.local_declaration(local_, vacuity_);
        } else if (parser_.at("var", parser_.at("ghost") ? 1 : 0)) {
            const std::string keyword = parser_.accept("ghost") ? "ghost var" : "var";
            parser_.take();
            locals_.push_back({Kind::Block, keyword, nodes(parser_.declarations()), place});
        } else if (parser_.at("const")) {
            throw Error(place,
                        "a procedure has no constants of its own: declare a `val` parameter");
        } else if (is_in_module && parser_.at("uses")) {
            throw Error(place, "it is the module that says `uses`, for all its procedures");
        } else if (!read_uses(context_, local_)) {
            return;
        }
        parser_.accept(";");
    }
}

engine::Procedure PartReader::read_procedure(engine::Procedure heading, Term invariant) {
    read_preamble(!heading.origin->module.empty());
    engine::ProcedureOrigin origin = *heading.origin;
    origin.modules = engine::ids_of(local_.scope.modules());
    heading.origin = std::make_shared<const engine::ProcedureOrigin>(std::move(origin));
    if (parser_.at("spec")) {
        heading.introduced = read_specification(heading.parameters);
        const Program& s = heading.introduced;
        const Program start = with_conditions(s, logic::both(invariant, s.pre()), s.post());
        engine::Procedure within = heading;
        within.introduced = with_conditions(s, start.pre(), logic::both(s.post(), invariant));
        const Program statement = with_itself(within, start, !parser_.at("code"));
        read_body(statement, std::make_shared<const engine::Procedure>(heading));
    } else if (parser_.at("pre") || parser_.at("code")) {
        heading.introduced = read_triple(heading, invariant);
        part_.heading = std::make_shared<const engine::Procedure>(heading);
    } else {
        parser_.fail("`spec`, or `pre` or `code`");
    }
    check_precondition(vacuity_, heading.introduced, local_.scope);
    if (!parser_.accept("end")) {
        parser_.fail_missing(fmt::format("the `end` of procedure `{}`", part_.name));
    }
    return heading;
}

Program PartReader::read_specification(const Parameters& parameters) {
    parser_.take();
    const Node written =
        parser_.program_before(std::to_array<std::string_view>({"step", "let", "code", "end"}));
    const Program s = local_.elaborator().program(written);
    if (!s.is(Form::Specification)) {
        throw Error(written.place, "a procedure's `spec` is one statement `w : [pre, post]`");
    }
    if (!context_.well_formed(s, local_.scope, written.place)) {
        throw engine::syntax::Undetermined();
    }
    check_results(s, parameters, written.place);
    return with_conditions(s, s.pre(), engine::calculus::settled(s.post(), s.frame()));
}

void PartReader::check_results(const Program& statement, const Parameters& parameters,
                               Place place) const {
    for (const Term result : passed_as(parameters, engine::Passing::Result)) {
        if (!engine::is_among(result, statement.frame())) {
            throw Error(place, fmt::format("`{}` is a `res` parameter, so it belongs in the frame",
                                           result.name()));
        }
        if (logic::occurs(result, statement.pre()) ||
            logic::occurs(logic::initial_of(result), statement.post())) {
            throw Error(place, fmt::format("`{}` is a `res` parameter, so it has no initial value: "
                                           "make it `val-res`",
                                           result.name()));
        }
    }
}

/// Brings the procedure into scope for its own body, and gives the statement that this must meet.
/// Steps cannot name an initial value, so a measure that may change is kept in a logical constant.
Program PartReader::with_itself(const engine::Procedure& procedure, Program statement,
                                bool by_steps) {
    engine::ProcedureOrigin origin = *procedure.origin;
    origin.type_parameters.clear();
    origin.in_own_body = true;
    if (measure_.present()) {
        const Term measure = local_.elaborator().measure(engine::syntax::text(measure_));
        if (logic::occurs_any(passed_as(procedure.parameters, engine::Passing::Result), measure)) {
            throw Error(measure_.place, "a measure is taken on entry, when a `res` parameter has "
                                        "no value");
        }
        Terms changing = logic::free_names(measure);
        std::erase_if(changing, [&](Term name) {
            return !name.is(Op::Variable) || local_.scope.find(name)->is_fixed;
        });
        origin.recursion = {measure, engine::at_start(measure, changing)};
        if (by_steps && !changing.empty()) {
            std::string name = "measure_on_entry";
            while (!local_.scope.is_new(name)) {
                name += '\'';
            }
            const logic::Declaration kept{logic::variable(name, measure.type()),
                                          logic::Domain(measure.type())};
            declare_value(local_, kept, measure_.place);
            local_.scope = local_.scope.with_logical_constants({kept});
            origin.recursion->on_entry = kept.name;
            statement = with_conditions(
                statement, logic::both(statement.pre(), logic::equal(kept.name, measure)),
                statement.post());
        }
    }
    // Without a measure its name is left to any other procedure that has it.
    if (origin.recursion || local_.names.find(Space::Procedure, part_.name) == nullptr) {
        const auto itself = std::make_shared<engine::Procedure>(procedure);
        itself->origin = std::make_shared<const engine::ProcedureOrigin>(std::move(origin));
        local_.scope = local_.scope.with_item(itself);
        local_.names.hide(Space::Procedure, part_.name,
                          {engine::ProcedurePtr(itself), part_.place});
    }
    return statement;
}

/// The frame is the parameters that are passed out, and whatever state the code may change.
Program PartReader::read_triple(engine::Procedure& procedure, Term invariant) {
    const Node pre = parser_.accept("pre") ? parser_.term() : Node();
    parser_.accept(";");
    const Node code = read_code("post");
    parser_.expect("post");
    const Node post = parser_.term();
    parser_.accept(";");

    const Environment outside = local_;
    const Terms formals = engine::names_of(engine::declarations_of(procedure.parameters));
    Terms frame =
        engine::calculus::without(formals, passed_as(procedure.parameters, engine::Passing::Value));
    procedure.introduced = Program::specification({}, Term(), Term());
    with_itself(procedure, procedure.introduced, false);
    local_.references = nullptr;
    const Program draft = engine::syntax::with_open_holes(local_, code);
    frame.append_range(engine::calculus::without(
        engine::names_of(engine::semantics::changed_by(draft, local_.scope)), formals));
    local_ = outside;

    const Program s = Program::specification(
        frame, pre.present() ? local_.elaborator().formula(pre) : Term(),
        engine::calculus::settled(local_.elaborator().postcondition(post), frame), post.place.line);
    check_results(s, procedure.parameters, pre.present() ? pre.place : post.place);
    const Term known = logic::both(invariant, s.pre());
    procedure.introduced = with_conditions(s, known, logic::both(s.post(), invariant));
    take_code(with_itself(procedure, with_conditions(s, known, s.post()), false), code);
    return s;
}

Node PartReader::read_code(std::string_view closer) {
    parser_.expect("code");
    Node code = parser_.annotated_code(std::span(&closer, 1));
    for (Node block : std::views::reverse(std::exchange(locals_, {}))) {
        block.children.push_back(std::move(code));
        code = std::move(block);
    }
    return code;
}

void PartReader::take_code(const Program& statement, const Node& code) {
    engine::semantics::Contract triple{.scope = local_.scope, .specification = statement};
    context_.checked([&] {
        triple.code = engine::syntax::with_open_holes(local_, code);
        if (!context_.well_formed(triple.code, local_.scope, code.place)) {
            return;
        }
        const Terms changed =
            engine::names_of(engine::semantics::changed_by(triple.code, local_.scope));
        if (const auto stray = engine::calculus::first_outside(changed, statement.frame())) {
            throw Error(
                code.place,
                fmt::format("the code may change `{}`, which is not in the frame", stray->name()));
        }
    });
    part_.code = std::make_shared<const engine::semantics::Contract>(triple);
    const engine::Item outline{.file = context_.source()->path(),
                               .kind = "procedure",
                               .name = part_.name,
                               .line = part_.place.line,
                               .vacuity = vacuity_};
    part_.derive = deriver_of(context_, outline, triple, local_, code);
}

void PartReader::read_body(const Program& statement, engine::ProcedurePtr heading) {
    part_.heading = std::move(heading);
    if (!parser_.at("code")) {
        if (!locals_.empty()) {
            throw Error(locals_[0].place, "steps introduce their locals by `law varInt`");
        }
        read_steps(statement);
    } else if (statement.is(Form::ConBlock)) {
        // Code that meets the statement for all values of its constants meets the block.
        local_.scope = local_.scope.with_fixed(statement.declarations(), true);
        take_code(statement.body(), read_code("end"));
    } else {
        take_code(statement, read_code("end"));
    }
}

void PartReader::read_steps(const Program& statement) {
    leave_without_body(statement, part_.heading);
    StepReader steps(context_, *development_);
    Environment checked = local_;
    checked.scope = statement.is(Form::ConBlock) ? local_.scope.inside(statement, 0) : local_.scope;
    steps.start(local_, checked);
    while (steps.at_step()) {
        steps.read_line([&] { steps.read_step_or_let(); });
    }
}

void PartReader::leave_without_body(const Program& statement, engine::ProcedurePtr heading) {
    part_.heading = std::move(heading);
    development_ =
        std::make_shared<engine::Development>(engine::Development{.name = part_.name,
                                                                  .names = local_.names,
                                                                  .scope = local_.scope,
                                                                  .specification = statement,
                                                                  .storage = context_.storage(),
                                                                  .search = context_.search()});
}

engine::WrittenPart PartReader::finish() {
    part_.place = parser_.since(part_.place);
    if (development_) {
        development_->place = part_.place;
        development_->vacuity = vacuity_;
        part_.steps = development_;
        part_.derive = deriver_of(part_.steps, context_.source());
    }
    return part_;
}

} // namespace uriel::frontend::angel
