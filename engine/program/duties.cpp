#include "engine/program/code.hpp"
#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "logic/data/measures.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/format.h>

namespace uriel::engine {

using logic::DataOp;
using logic::Domain;
using logic::Function;
using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

Term zero() {
    static const Term numeral = logic::numeral(0);
    return numeral;
}

/// Duties of one kind are joined, so that a report has one line for them.
void add(Duties& duties, std::string_view kind, Term formula) {
    if (formula.is(Op::True)) {
        return;
    }
    const auto same = std::find_if(duties.begin(), duties.end(),
                                   [&](const Duty& duty) { return duty.kind == kind; });
    if (same == duties.end()) {
        duties.push_back({kind, formula});
        return;
    }
    const Terms known = logic::conjuncts(same->formula);
    const Terms wanted = logic::conjuncts(formula);
    if (!std::all_of(wanted.begin(), wanted.end(),
                     [&](Term conjunct) { return is_among(conjunct, known); })) {
        same->formula = logic::both(same->formula, formula);
    }
}

bool may_be_undefined(Term term) {
    constexpr Op partial[] = {Op::Divide, Op::Div,   Op::Mod,   Op::Power, Op::Select,
                              Op::Store,  Op::MaxOf, Op::MinOf, Op::Apply, Op::Data};
    return std::any_of(std::begin(partial), std::end(partial),
                       [&](Op op) { return term.contains(op); });
}

Term without_widening(Term term) {
    return term.is(Op::ToReal) ? term[0] : term;
}

Term is_not_zero(Term divisor) {
    divisor = without_widening(divisor);
    return divisor.is(Op::Numeral) && !divisor.number().is_zero()
               ? Term()
               : logic::make(Op::Ne, {divisor, zero()});
}

std::string_view what_is_owed(DataOp op) {
    switch (op) {
    case DataOp::Slice: return "the slice lies within its sequence";
    case DataOp::Head:
    case DataOp::Tail: return "the sequence is not empty";
    case DataOp::Least:
    case DataOp::Greatest: return "the collection of `max` or `min` is not empty";
    case DataOp::Lookup: return "the map has the key";
    case DataOp::Field:
    case DataOp::WithField: return "the value has the field";
    case DataOp::Character: return "the code is that of a character";
    default: return "the operator is defined";
    }
}

/// Whether they are one function, or of one `mutual`.
bool recur_together(const Function& a, const Function& b) {
    return &a == &b || std::ranges::count(a.origin().group, &b.origin()) > 0;
}

/// A function with those of its `mutual` that it leads to, and the calls among them.
struct Recursion {
    std::vector<const Function*> members;
    Terms calls;

    explicit Recursion(const Function& first) : members{&first} {
        for (std::size_t next = 0; next < members.size(); ++next) {
            logic::visit(members[next]->body, [&](Term part) {
                if (part.is(Op::Apply) && recur_together(first, part.function())) {
                    calls.push_back(part);
                    if (std::ranges::count(members, &part.function()) == 0) {
                        members.push_back(&part.function());
                    }
                }
                return part.contains(Op::Apply);
            });
        }
    }

    /// Whether the first function and each callee have this parameter, and each call passes it for
    /// itself. It then has one value throughout.
    [[nodiscard]] bool hands_on(Term name) const {
        return is_among(name, members[0]->parameter_names()) &&
               std::ranges::all_of(calls, [&](Term call) {
                   const Terms names = call.function().parameter_names();
                   const auto found = std::ranges::find(names, name);
                   return found != names.end() &&
                          call[static_cast<std::size_t>(found - names.begin())] == name;
               });
    }

    /// That a condition on a member's parameters holds in each later call of it. Such a call has a
    /// smaller measure, the order being transitive, and keeps the arguments that are handed on.
    [[nodiscard]] Term in_later_calls(const Function& member, Term condition) const {
        if (calls.empty() || condition.is(Op::True)) {
            return {};
        }
        Terms later = member.parameter_names();
        Terms varying;
        for (Term& name : later) {
            if (!hands_on(name)) {
                name = logic::fresh_variable(name.name(), name.type());
                varying.push_back(name);
            }
        }
        Term reached = member.accepts(later);
        if (const std::optional<Term>& first = members[0]->measure; first && member.measure) {
            reached =
                logic::both(reached, logic::is_below(member.at(*member.measure, later), *first));
        }
        return logic::bind(Op::Forall, varying, reached, member.at(condition, later));
    }
};

class Definedness {
public:
    using BodyConditions = std::unordered_map<const Function*, Term>;

    Definedness(const Scope& scope, BodyConditions& bodies, const Function* inside = nullptr)
        : scope_(scope), bodies_(bodies), inside_(inside) {}

    void collect(Term term, Duties& duties) {
        if (!may_be_undefined(term)) {
            return;
        }
        if (term.is_binder()) {
            collect_binder(term, duties);
        } else if (term.is(Op::And) || term.is(Op::Implies) || term.is(Op::Or) ||
                   term.is(Op::Ite)) {
            collect(term[0], duties);
            collect_guarded(term[0], !term.is(Op::Or), term[1], duties);
            if (term.is(Op::Ite)) {
                collect_guarded(term[0], false, term[2], duties);
            }
        } else {
            for (const Term child : term.children()) {
                collect(child, duties);
            }
            collect_operator(term, duties);
        }
    }

private:
    void collect_guarded(Term guard, bool holds, Term term, Duties& duties) {
        Duties guarded;
        collect(term, guarded);
        for (const Duty& duty : guarded) {
            add(duties, duty.kind,
                logic::implies(holds ? guard : logic::negation(guard), duty.formula));
        }
    }

    void collect_binder(Term term, Duties& duties) {
        const logic::OpenedBinder opened = logic::open(term);
        Duties inner;
        collect(opened.range, inner);
        collect_guarded(opened.range, true, opened.body, inner);
        for (const Duty& duty : inner) {
            add(duties, duty.kind, logic::forall(opened.variables, duty.formula));
        }
        if (term.is(Op::MaxOf) || term.is(Op::MinOf)) {
            add(duties, "the range of `max` or `min` is not empty",
                logic::exists(opened.variables, opened.range));
        }
    }

    void collect_operator(Term term, Duties& duties) {
        switch (term.op()) {
        case Op::Divide:
        case Op::Div:
        case Op::Mod: add(duties, "the divisor is not 0", is_not_zero(term[1])); break;
        case Op::Power:
            add(duties, "the exponent is not negative", fits(term[1], Domain::natural(), scope_));
            break;
        case Op::Select:
        case Op::Store:
            add(duties, "the index is in range",
                logic::within(zero(), term[1],
                              scope_.domain_of(term[0]).length().value_or(logic::length(term[0]))));
            break;
        case Op::Data:
            add(duties, what_is_owed(logic::data_operator_of(term).value()),
                logic::is_defined(term));
            break;
        case Op::Apply:
            // A function's own definition answers for its recursive calls.
            if (inside_ == nullptr || !recur_together(*inside_, term.function())) {
                add(duties, "the function's arguments lie in their types",
                    term.function().accepts(term.children()));
                add(duties, "the function's body is defined",
                    term.function().at(body_condition(term.function()), term.children()));
            }
            break;
        default: break;
        }
    }

    /// Over the parameters: that the body is defined, in this call and in those that it leads to.
    Term body_condition(const Function& function) {
        if (const auto known = bodies_.find(&function); known != bodies_.end()) {
            return known->second;
        }
        const Scope no_names;
        const Recursion recursion(function);
        Term condition;
        for (const Function* member : recursion.members) {
            Duties duties;
            Definedness(no_names, bodies_, member).collect(member->body, duties);
            const Term own = all_of(duties);
            condition = logic::both(member == &function ? own : condition,
                                    recursion.in_later_calls(*member, own));
        }
        bodies_.emplace(&function, condition);
        return condition;
    }

    const Scope& scope_;
    BodyConditions& bodies_;
    const Function* inside_;
};

void add_type_duties(Duties& duties, const Domain& domain, const Scope& scope) {
    add(duties, "the array's length is defined", all_of(definedness(lengths_of(domain), scope)));
    // A subset type that is declared has owed a member already, but not one that varies.
    for (const Term has_member : subsets_of(domain)) {
        if (find_name(has_member, [](Term name) { return name.is(Op::Variable); })) {
            add(duties, "the type has a member", has_member);
        }
    }
}

/// The same part of another whole.
Term part_of(Term whole, Term part) {
    Terms operands(part.children().begin(), part.children().end());
    operands[0] = whole;
    return logic::rebuild(part, operands);
}

Term with_stored(Term whole, std::span<const Term> path, Term value) {
    if (path.empty()) {
        return value;
    }
    const Term part = path[0];
    const Term inner = with_stored(part_of(whole, part), path.subspan(1), value);
    switch (part.op()) {
    case Op::Select: return logic::make(Op::Store, {whole, part[1], inner});
    case Op::First: return logic::make(Op::Pair, {inner, logic::make(Op::Second, {whole})});
    case Op::Second: return logic::make(Op::Pair, {logic::make(Op::First, {whole}), inner});
    default:
        return is_indexed(part) ? logic::make(DataOp::Update, {whole, part[1], inner})
                                : logic::with_field(whole, part.name(), inner);
    }
}

/// What must have a value for the store to be made. The last key of a target may be a new one.
Terms read_by(const Terms& targets) {
    Terms read;
    for (const Term target : targets) {
        if (logic::is(target, DataOp::Lookup)) {
            read.insert(read.end(), {target[0], target[1]});
        } else {
            read.push_back(target);
        }
    }
    return read;
}

} // namespace

Term all_of(const Duties& duties) {
    Term all;
    for (const Duty& duty : duties) {
        all = logic::both(all, duty.formula);
    }
    return all;
}

Duties definedness(std::span<const Term> expressions, const Scope& scope) {
    Duties duties;
    Definedness::BodyConditions bodies;
    Definedness walker(scope, bodies);
    for (const Term expression : expressions) {
        walker.collect(expression, duties);
    }
    return duties;
}

Term domain_of_call(Term call) {
    Definedness::BodyConditions bodies;
    for (const Function* function : logic::functions_reached(Terms{call})) {
        if (function->is_recursive() || !function->origin().group.empty()) {
            bodies.emplace(function, Term());
        }
    }
    const Scope no_names;
    Duties duties;
    Definedness(no_names, bodies).collect(call, duties);
    return all_of(duties);
}

Term fits(Term value, const Domain& domain, const Scope& scope) {
    const bool plainly = value.is(Op::Numeral)
                             ? value.number().sign() >= 0 && !domain.predicate()
                             : value.is_name() && scope.domain_of(value) == domain;
    return plainly ? Term() : domain.contains(value);
}

Duties declaration_duties(std::span<const logic::Declaration> declarations, const Scope& scope) {
    Duties duties;
    for (const logic::Declaration& declaration : declarations) {
        add_type_duties(duties, declaration.domain, scope);
    }
    return duties;
}

Duties assignment_duties(const Program& assignment, const Scope& scope) {
    Duties duties = definedness(assignment.values(), scope);
    for (const Duty& duty : definedness(read_by(assignment.targets()), scope)) {
        add(duties, duty.kind, duty.formula);
    }
    for (std::size_t position = 0; position < assignment.targets().size(); ++position) {
        const Term target = assignment.targets()[position];
        add(duties, "the value lies in its variable's type",
            fits(assignment.values()[position], scope.domain_of(target), scope));
        if (logic::is(target, DataOp::Lookup)) {
            add(duties, "the key lies in its map's type",
                fits(target[1], scope.domain_of(target[0]).parts().at(0), scope));
        }
        // Other types constrain each part by itself, but a predicate may relate the parts.
        if (lies_in_subset(target, scope)) {
            const Term variable = variable_of(target);
            add(duties, "the changed variable stays in its type",
                scope.domain_of(variable).contains(effect_of(assignment).at(variable)));
        }
    }
    return duties;
}

Domain domain_at_call(std::span<const Parameter> parameters, std::size_t position,
                      std::span<const Term> arguments) {
    logic::Substitution earlier;
    for (std::size_t other = 0; other < position; ++other) {
        earlier.emplace(parameters[other].name(), arguments[other]);
    }
    return substitute(parameters[position].declaration.domain, earlier);
}

Duties argument_duties(std::span<const Parameter> parameters, std::span<const Term> arguments,
                       const Scope& scope) {
    Duties duties = definedness(arguments, scope);
    for (std::size_t position = 0; position < parameters.size(); ++position) {
        const Domain domain = domain_at_call(parameters, position, arguments);
        add_type_duties(duties, domain, scope);
        if (parameters[position].is_input()) {
            add(duties, "the argument lies in its parameter's type",
                fits(arguments[position], domain, scope));
        }
    }
    return duties;
}

logic::Substitution effect_of(const Program& assignment) {
    logic::Substitution effect;
    for (std::size_t position = 0; position < assignment.targets().size(); ++position) {
        const Term target = assignment.targets()[position];
        const Term variable = variable_of(target);
        Term& value = effect.try_emplace(variable, variable).first->second;
        value = with_stored(value, path_to(target), assignment.values()[position]);
    }
    return effect;
}

std::vector<Owed> reliance_on_functions(std::span<const Term> expressions, const Scope& scope) {
    std::vector<Owed> owed;
    if (std::none_of(expressions.begin(), expressions.end(),
                     [](Term expression) { return expression.contains(Op::Apply); })) {
        return owed;
    }
    for (const obligations::FactPtr& fact :
         scope.definitions(logic::functions_reached(expressions))) {
        if (fact->owes.empty()) {
            continue;
        }
        obligations::Obligation relies{.facts = {fact}};
        relies.oracle.clear(); // it claims nothing of its own: the graph judges the definition
        relies.procedure = [fact](obligations::Prover&) {
            return obligations::Verdict{
                .outcome = obligations::Outcome::Proved, .by = "definition", .leans_on = {fact}};
        };
        relies.notation = [fact] { return fmt::format("the definition of {} stands", fact->name); };
        owed.push_back({std::make_shared<const obligations::Obligation>(std::move(relies)), "",
                        "the function that is called returns"});
    }
    return owed;
}

} // namespace uriel::engine
