#include "engine/b/event_b/well_definedness.hpp"

#include "obligations/sets/vocabulary.hpp"

#include <algorithm>
#include <unordered_map>

namespace uriel::engine::b::event_b {
namespace {

using namespace obligations::sets;

Term is_bounded(Term set, bool below) {
    const Term limit = logic::fresh_variable("b", Type::integer());
    const Term x = logic::fresh_variable("x", Type::integer());
    const Term bounds =
        logic::forall(Terms{x}, logic::implies(in(x, set), below ? le(limit, x) : le(x, limit)));
    // The first case adds nothing, but it is one that the evaluator can always decide.
    return any({finite(set), logic::exists(Terms{limit}, bounds)});
}

bool is_function_by_form(Term relation) {
    return logic::sets::is_lambda(relation) || is(relation, SetOp::Identity) ||
           is(relation, SetOp::FirstProjection) || is(relation, SetOp::SecondProjection) ||
           (is(relation, SetOp::Named) && is_function_by_form(relation[0]));
}

class Conditions {
public:
    explicit Conditions(const std::function<bool(Term)>& is_function) : is_function_(is_function) {}

    Term of(Term term) {
        if (!term.contains(Op::SetOperator) || is(term, SetOp::Named)) {
            return logic::boolean(true);
        }
        if (const auto found = known_.find(term); found != known_.end()) {
            return found->second;
        }
        return known_.emplace(term, anew(term)).first->second;
    }

private:
    /// The second operand matters only where the first has this truth value.
    Term in_turn(Term first, bool truth, Term second) {
        const Term later = of(second);
        return all({of(first),
                    later.is(Op::True) ? later : logic::implies(truth ? first : no(first), later)});
    }

    Term anew(Term term) {
        if (term.is(Op::And) || term.is(Op::Implies) || term.is(Op::Or)) {
            return in_turn(term[0], !term.is(Op::Or), term[1]);
        }
        if (term.is_binder()) {
            const logic::OpenedBinder opened = logic::open(term);
            const Term inside = in_turn(opened.range, true, opened.body);
            return inside.is(Op::True) ? inside : logic::forall(opened.variables, inside);
        }
        Terms parts;
        for (const Term operand : term.children()) {
            parts.push_back(of(operand));
        }
        parts.push_back(own(term));
        return all(parts);
    }

    /// What the operator asks of its operands.
    [[nodiscard]] Term own(Term term) const {
        switch (logic::sets::operator_of(term).value_or(SetOp::Named)) {
        case SetOp::Quotient: return any({lt(term[1], num(0)), lt(num(0), term[1])});
        case SetOp::Remainder: return all({le(num(0), term[0]), lt(num(0), term[1])});
        case SetOp::Exponent: return all({le(num(0), term[0]), le(num(0), term[1])});
        case SetOp::Card: return finite(term[0]);
        case SetOp::IntersectionOfAll: return no(is_empty(term[0]));
        case SetOp::Least:
        case SetOp::Greatest:
            return all({no(is_empty(term[0])), is_bounded(term[0], is(term, SetOp::Least))});
        case SetOp::Application: {
            const Term function = term[0];
            const Term functions =
                make(SetOp::PartialFunctions, {logic::sets::universe(source_type(function)),
                                               logic::sets::universe(target_type(function))});
            const bool is_known = is_function_by_form(function) || is_function_(function);
            return all({in(term[1], dom(function)),
                        is_known ? logic::boolean(true) : in(function, functions)});
        }
        default: return logic::boolean(true);
        }
    }

    const std::function<bool(Term)>& is_function_;
    std::unordered_map<Term, Term> known_;
};

} // namespace

Term well_definedness(Term formula, const std::function<bool(Term)>& is_function) {
    return Conditions(is_function).of(formula);
}

} // namespace uriel::engine::b::event_b
