// The laws that pass arguments: to a parameterised command, or straight to a procedure.
#include "engine/laws/calculus/families.hpp"
#include "engine/laws/calculus/interface.hpp"
#include "engine/program/declared.hpp"
#include "logic/data/measures.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::engine::calculus {
namespace {

struct Binding {
    Parameters formals;
    Terms actuals;
};

bool may_receive(Attempt& at, const CallerView& view) {
    return at.needs("the results are distinct variables", first_repeated(view.results())) &&
           at.needs("no result is a global that the body changes",
                    first_inside(view.results(), view.changed_globals()));
}

void owe_for_passing(Attempt& at, const Binding& binding, const CallerView& view) {
    at.owe(at.focus.pre(), argument_duties(binding.formals, binding.actuals, at.scope));
    at.owe("the result lies in its variable's type", Term(),
           view.results_fit(at.focus.pre(), at.scope));
    at.executes(binding.actuals);
    for (const Parameter& formal : binding.formals) {
        at.executes(lengths_of(formal.declaration.domain));
    }
}

/// What stands in the focus where the procedure's specification has its parameters.
logic::Substitution places_of_parameters(const Procedure& procedure, const Program& focus) {
    const Terms formals = names_of(declarations_of(procedure.parameters));
    const Terms all = joined(formals, initials_of(formals));
    const std::unordered_set<Term> unknowns(all.begin(), all.end());
    logic::Substitution places;
    for (const auto side : {&Program::post, &Program::pre}) {
        logic::Substitution found;
        if (logic::match((procedure.introduced.*side)(), (focus.*side)(), unknowns, found)) {
            for (const auto& [formal, place] : found) {
                places.emplace(settled(formal, {}), settled(place, {}));
            }
        }
    }
    return places;
}

/// For a law without arguments: the next parameters of the nearest procedure that has some to bind.
Binding inferred_binding(const Attempt& at, Passing passing) {
    Binding binding;
    const std::vector<const Meaning*> visible = at.scope.visible_locals();
    for (auto meaning = visible.rbegin(); meaning != visible.rend() && binding.formals.empty();
         ++meaning) {
        const ProcedurePtr& procedure = (*meaning)->procedure;
        if (!procedure) {
            continue;
        }
        const logic::Substitution places = places_of_parameters(*procedure, at.focus);
        for (const Parameter& parameter : procedure->parameters) {
            const auto place = places.find(parameter.name());
            if (place == places.end()) {
                continue;
            }
            const Meaning* formal = at.scope.find(parameter.name());
            if (place->second == parameter.name() && formal != nullptr &&
                formal->depth > (*meaning)->depth) {
                continue; // an earlier law has bound it
            }
            if (parameter.passing != passing) {
                break;
            }
            binding.formals.push_back(parameter);
            binding.actuals.push_back(place->second);
        }
    }
    return binding;
}

Binding given_binding(const Attempt& at, Passing passing) {
    Binding binding{.actuals = at.has(1) ? at.get<Terms>(1) : Terms()};
    if (const auto* parameters = std::get_if<Parameters>(&at.argument(0))) {
        binding.formals = *parameters;
    } else {
        for (const logic::Declaration& formal : at.get<Declarations>(0)) {
            binding.formals.push_back({passing, formal});
        }
    }
    return binding;
}

/// With `m - 1` passed for a formal that hides `m`, the hidden `m` is `m + 1` inside.
std::optional<Term> hidden_value(const Parameter& formal, Term actual) {
    const bool is_shifted = (actual.is(Op::Add) || actual.is(Op::Sub)) &&
                            actual[0] == formal.name() && actual[1].is(Op::Numeral);
    if (!is_shifted || !formal.is_input()) {
        return std::nullopt;
    }
    return logic::make(actual.is(Op::Add) ? Op::Sub : Op::Add, actual.children());
}

bool shifts_a_hidden_name(const Binding& binding) {
    for (std::size_t position = 0; position < binding.formals.size(); ++position) {
        if (hidden_value(binding.formals[position], binding.actuals[position])) {
            return true;
        }
    }
    return false;
}

/// The focus with the formals put back for the actuals. It is only a guess, and is checked.
Program guessed_inner(const Attempt& at, const Binding& binding, bool formals_change) {
    const Program& s = at.focus;
    logic::Substitution in_pre;
    logic::Substitution in_post;
    for (std::size_t position = 0; position < binding.formals.size(); ++position) {
        const Parameter& formal = binding.formals[position];
        const Term actual = logic::coerce(binding.actuals[position], formal.name().type());
        if (formal.is_input()) {
            in_pre.emplace(actual, formal.name());
        }
        if (const std::optional<Term> hidden = hidden_value(formal, actual)) {
            in_pre.emplace(formal.name(), *hidden);
            in_post.emplace(formal.name(),
                            formals_change ? at_start(*hidden, Terms{formal.name()}) : *hidden);
        }
        if (formal.is_input() && formals_change) {
            in_post.emplace(at_start(actual, s.frame()), logic::initial_of(formal.name()));
        }
        if (formal.is_output() || !formals_change) {
            in_post.emplace(actual, formal.name());
        }
    }
    const Terms frame = without(s.frame(), results_among(binding.formals, binding.actuals));
    return at.specification(
        formals_change ? joined(frame, names_of(declarations_of(binding.formals))) : frame,
        logic::substitute(s.pre(), in_pre),
        logic::substitute(settled(s.post(), s.frame()), in_post));
}

bool may_bind(Attempt& at, const Binding& binding, Passing passing, bool formals_change) {
    const Terms& frame = at.focus.frame();
    const Terms results = results_among(binding.formals, binding.actuals);
    const bool passed_so =
        std::all_of(binding.formals.begin(), binding.formals.end(),
                    [&](const Parameter& formal) { return formal.passing == passing; });
    return at.expects("there is a parameter to pass", !binding.formals.empty()) &&
           at.expects("the parameters are passed in this law's way", passed_so) &&
           at.expects("the parameters are well formed",
                      fault_in_parameters(binding.formals, at.scope)) &&
           at.expects("the arguments suit the parameters",
                      fault_in_arguments(binding.formals, binding.actuals)) &&
           at.expects("the results lie in the frame", first_outside(results, frame)) &&
           at.expects(
               "the formal is not in the frame",
               first_inside(names_of(declarations_of(binding.formals)), without(frame, results))) &&
           at.expects("the argument is free of the frame",
                      formals_change ? std::nullopt
                                     : first_inside(logic::free_names(binding.actuals), frame));
}

/// That the inner specification, with the actuals for the formals, is the focus. Where it is not so
/// as written, that may be left to the prover.
bool gives_focus(Attempt& at, const CallerView& view, const Program& inner, bool may_owe) {
    const Program& s = at.focus;
    const Term pre = view.on_entry(inner.pre());
    const Term post = settled(s.post(), s.frame());
    const bool same_pre = same_conjuncts(pre, s.pre());
    const bool same_post = same_conjuncts(view.post(), post);
    if (!at.expects("no result is read before it is set, nor a `val` formal after it may change",
                    view.first_unseen_in(both(pre, view.post()))) ||
        !at.needs("the inner frame, with the actual for the formal, is the frame",
                  same_members(view.frame(), s.frame())) ||
        !at.needs("putting the formal for the actual can be undone",
                  may_owe || (same_pre && same_post))) {
        return false;
    }
    if (!same_pre && may_owe) {
        at.owe("the inner precondition holds", s.pre(), pre);
    }
    if (!same_post && may_owe) {
        at.owe("the inner postcondition gives the outer one", Term(), view.ensures(s.pre(), post));
    }
    return true;
}

template <Passing How, bool FormalsChange = true> Refined call_by(Attempt& at) {
    const Binding binding = at.has(0) ? given_binding(at, How) : inferred_binding(at, How);
    if (!may_bind(at, binding, How, FormalsChange)) {
        return {};
    }
    const Program inner =
        at.has(2) ? at.get<Program>(2) : guessed_inner(at, binding, FormalsChange);
    const auto fault =
        malformation(inner, at.scope.with_variables(declarations_of(binding.formals)));
    if (!at.expects("the inner program is a specification statement",
                    inner.is(Form::Specification)) ||
        !at.expects("the inner specification is well formed",
                    fault ? std::optional(fault->message) : std::nullopt)) {
        return {};
    }
    const CallerView view(binding.formals, binding.actuals, inner);
    if ((How != Passing::Value && !may_receive(at, view)) ||
        !gives_focus(at, view, inner, at.has(2) || shifts_a_hidden_name(binding))) {
        return {};
    }
    owe_for_passing(at, binding, view);
    return Program::parameterised(binding.formals, inner, binding.actuals, at.line);
}

Refined multiple_arguments(Attempt& at) {
    const Program& outer = at.focus;
    const Program& inner = outer.body();
    if (!at.expects("its body is a parameterised command", inner.is(Form::Parameterised))) {
        return {};
    }
    Parameters formals = outer.parameters();
    formals.insert(formals.end(), inner.parameters().begin(), inner.parameters().end());
    const Terms actuals = joined(outer.arguments(), inner.arguments());
    if (!at.needs("the inner arguments are free of the outer formals",
                  first_inside(logic::free_names(inner.arguments()),
                               names_of(declarations_of(outer.parameters())))) ||
        !at.needs("the parameters can be declared together",
                  fault_in_parameters(formals, at.scope)) ||
        !at.needs("the results are distinct variables",
                  first_repeated(results_among(formals, actuals)))) {
        return {};
    }
    return Program::parameterised(formals, inner.body(), actuals, at.line);
}

/// An assignment or `skip` says as much as a specification statement does.
std::optional<Program> contract_of(Attempt& at, const Meaning& callee) {
    const Program& body = callee.procedure->introduced;
    if (callee.procedure->variant || (!body.is(Form::Assignment) && !body.is(Form::Skip))) {
        return specification_of(*callee.procedure);
    }
    const logic::Substitution effect = effect_of(body);
    Terms frame;
    for (const Term target : body.targets()) {
        frame = joined(frame, without({variable_of(target)}, frame));
    }
    Term post;
    for (const Term variable : frame) {
        post = both(post, logic::equal(variable, at_start(effect.at(variable), frame)));
    }
    at.executes(own_terms(body));
    const Scope inside = at.scope.back_to(callee).with_procedure(callee.procedure, true);
    return Program::specification(frame, all_of(assignment_duties(body, inside)), post);
}

/// A constant is never taken for a variable, and nothing may hide a module's state from its client.
std::optional<std::string> hidden_from_item(const Meaning& callee, const Scope& scope) {
    Terms names = globals_of(*callee.procedure);
    if (const std::optional<FallingMeasure>& recursion = callee.procedure->origin->recursion) {
        names = joined(names, logic::free_names(recursion->on_entry));
        names = joined(names, without(logic::free_names(recursion->measure),
                                      names_of(declarations_of(callee.procedure->parameters))));
    }
    for (const Term name : names) {
        const Meaning* meaning = scope.find(name);
        if (!name.is(Op::Constant) &&
            (meaning == nullptr || (meaning->depth > callee.depth && meaning->hidden_by.empty()))) {
            return name.name();
        }
    }
    return std::nullopt;
}

/// The item is correct for each state that has its modules' invariants, or the graph says
/// otherwise. Within its own body that is known, by induction, only of smaller measures.
void owe_for_item(Attempt& at, const Procedure& item, const CallerView& view) {
    const Term pre = at.focus.pre();
    at.owe("the measure decreases, and is not negative", both(at.scope.known_of_constants(), pre),
           view.measure_falls(item));
    at.owe("the call keeps the other modules' invariants", Term(),
           view.keeps_other_invariants(item, pre, at.scope));
}

/// Each obligation has the invariant at the start of the focus, with initial variables for all of
/// its frame. A call that changes less needs it in its own terms.
Term known_before(const Attempt& at, const CallerView& view) {
    const Term invariant = at.scope.invariant();
    const Term earlier = at_start(invariant, view.frame());
    const bool is_known = earlier == invariant || earlier == at_start(invariant, at.focus.frame());
    return is_known ? at.focus.pre() : both(invariant, at.focus.pre());
}

bool may_call(Attempt& at, const Meaning& callee, const CallerView& view) {
    const Terms& frame = at.focus.frame();
    const bool is_item = callee.procedure->origin != nullptr;
    return at.needs("a procedure that calls itself has a variant",
                    !callee.in_own_body || callee.procedure->variant.has_value()) &&
           (!is_item || at.expects("the procedure may be called here",
                                   why_not_callable(*callee.procedure, at.scope))) &&
           at.needs("no block hides a name of the procedure",
                    is_item ? hidden_from_item(callee, at.scope)
                            : HiddenNames(callee).first_in(at.scope)) &&
           at.needs("the results lie in the frame", first_outside(view.results(), frame)) &&
           at.needs("the globals that the procedure changes lie in the frame",
                    first_outside(view.changed_globals(), frame)) &&
           may_receive(at, view) &&
           at.expects("no result is a global that the procedure's specification mentions",
                      first_inside(view.results(),
                                   without(globals_of(*callee.procedure), view.changed_globals())));
}

Refined call(Attempt& at) {
    const Program& s = at.focus;
    const auto& written = at.get<Program>(0);
    const Meaning* found = at.scope.callee(written.name());
    if (!at.expects("the name is a procedure",
                    found != nullptr ? std::nullopt : std::optional(written.name()))) {
        return {};
    }
    Meaning callee = *found;
    callee.procedure = callee_of(written, at.scope);
    const Binding binding{callee.procedure->parameters, written.arguments()};
    const std::optional<Program> contract = contract_of(at, callee);
    if (!at.expects("the arguments suit the parameters",
                    fault_in_arguments(binding.formals, binding.actuals)) ||
        !at.expects("the procedure was introduced with a specification statement or an assignment",
                    contract.has_value())) {
        return {};
    }
    const CallerView view(binding.formals, binding.actuals, *contract);
    if (!may_call(at, callee, view)) {
        return {};
    }
    owe_for_passing(at, binding, view);
    at.owe("the procedure's precondition holds", s.pre(), view.always_on_entry(contract->pre()));
    at.owe("the call establishes the postcondition", Term(),
           view.ensures(known_before(at, view), settled(s.post(), view.frame())));
    if (callee.procedure->origin) {
        owe_for_item(at, *callee.procedure, view);
    }
    if (const auto& variant = callee.procedure->variant; variant && callee.in_own_body) {
        at.owe("the variant decreases", s.pre(),
               view.always_on_entry(logic::is_below(variant->measure, variant->name)));
    }
    return Program::call(written.name(), written.arguments(), at.line);
}

} // namespace

std::vector<Law> parameter_laws() {
    using Kind = ArgumentKind;
    constexpr Form spec = Form::Specification;
    const std::vector<LawParameter> binding{
        {.name = "f", .kind = Kind::Formals, .typed_like = 1, .is_optional = true},
        {.name = "a", .kind = Kind::Expressions, .is_optional = true},
        {.name = "inner", .kind = Kind::Program, .sees = 0, .is_optional = true}};
    // clang-format off
    return {
        {"callByValue", {}, binding, spec,
         "Passes a, which is free of the frame, by value for f.", call_by<Passing::Value, false>},
        {"callByValueIV", {}, binding, spec,
         "Passes the initial value of a by value for f, which joins the frame.",
         call_by<Passing::Value>},
        {"callByResult", {}, binding, spec,
         "Passes the variable a by result for f.", call_by<Passing::Result>},
        {"callByValueResult", {}, binding, spec,
         "Passes the variable a by value and result for f.", call_by<Passing::ValueResult>},
        {"multiArgs", {}, {}, Form::Parameterised,
         "Joins two nested parameterised commands.", multiple_arguments},
        {"call", {}, {{"p(args)", Kind::Call}}, spec,
         "Meets the specification with a call, by the specification that p was introduced with.",
         call},
    };
    // clang-format on
}

} // namespace uriel::engine::calculus
