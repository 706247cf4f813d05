#include "obligations/normal/normaliser.hpp"

#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/evaluator.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_work = 1'500'000;

/// A local assumption loses what was remembered, so it is made only for small terms with cases.
bool gains_from_assumptions(Term term) {
    constexpr std::uint32_t largest = 600;
    static constexpr std::array with_cases{Op::Ite,   Op::Store, Op::Min,   Op::Max,   Op::Abs,
                                           Op::Apply, Op::Sum,   Op::Count, Op::Power, Op::Data};
    return term.size() <= largest && std::any_of(with_cases.begin(), with_cases.end(),
                                                 [&](Op op) { return term.contains(op); });
}

void add_operands(Term term, bool conjoined, Terms& operands) {
    if (term.is(conjoined ? Op::And : Op::Or) || (!conjoined && term.is(Op::Implies))) {
        add_operands(term.is(Op::Implies) ? !term[0] : term[0], conjoined, operands);
        add_operands(term[1], conjoined, operands);
    } else {
        operands.push_back(term);
    }
}

/// Whether a function recurses only on fields of an argument that is written out here. Unfolding
/// such calls ends, since each takes a constructor away.
bool consumes_a_constructor(Term call) {
    const Function& function = call.function();
    const Terms names = function.parameter_names();
    const auto place = function.measure ? std::ranges::find(names, *function.measure) : names.end();
    const auto position = static_cast<std::size_t>(place - names.begin());
    if (place == names.end() || !function.group.empty() || !is(call[position], DataOp::Construct)) {
        return false;
    }
    return !any_subterm(function.body, [&](Term part) {
        return part.is(Op::Apply) && &part.function() == &function &&
               !(is(part[position], DataOp::Field) && part[position][0] == *place);
    });
}

Term choice(Term condition, Term then, Term otherwise) {
    if (then == otherwise) {
        return then;
    }
    if (then.is(Op::True) || otherwise.is(Op::True)) {
        return then.is(Op::True) ? condition || otherwise : negate(condition) || then;
    }
    if (then.is(Op::False) || otherwise.is(Op::False)) {
        return then.is(Op::False) ? negate(condition) && otherwise : condition && then;
    }
    return condition.is(Op::Not) ? ite(condition[0], otherwise, then)
                                 : ite(condition, then, otherwise);
}

} // namespace

Term negate(Term formula) {
    switch (formula.op()) {
    case Op::True:
    case Op::False: return boolean(formula.is(Op::False));
    case Op::Not: return formula[0];
    case Op::And: return negate(formula[0]) || negate(formula[1]);
    case Op::Or: return negate(formula[0]) && negate(formula[1]);
    case Op::Iff: return iff(formula[0], negate(formula[1]));
    case Op::Ite: return ite(formula[0], negate(formula[1]), negate(formula[2]));
    default: return !formula;
    }
}

Normaliser::Scope::Scope(Normaliser& owner)
    : owner_(&owner), mark_(owner.known_.mark()), hidden_(owner.known_.hidden),
      opened_(owner.opened_.size()), outer_memo_(owner.memo_) {}

Normaliser::Scope::~Scope() {
    owner_->known_.undo(mark_);
    owner_->known_.hidden = hidden_;
    owner_->opened_.resize(opened_);
    owner_->memo_ = outer_memo_;
}

void Normaliser::Scope::assume(Term formula) {
    owner_->known_.assume(formula);
    memo_.clear();
    owner_->memo_ = &memo_;
}

void Normaliser::Scope::hide_local_assumptions() {
    owner_->known_.hidden = {owner_->outermost_, owner_->known_.mark()};
    owner_->memo_ = &owner_->outermost_memo_;
}

/// The names depend on the binder alone, so that it has one normal form wherever it stands.
OpenedBinder Normaliser::Scope::open(Term binder) {
    Terms& opened = owner_->opened_;
    Terms variables;
    for (int number = 0; variables.size() < binder.bindings().size(); ++number) {
        const Type type = binder.bindings()[variables.size()].type;
        const Term name = local("%" + std::to_string(number), type);
        if (occurs(name, binder)) {
            continue;
        }
        if (std::find(opened.begin(), opened.end(), name) != opened.end()) {
            hide_local_assumptions();
        }
        variables.push_back(name);
    }
    opened.insert(opened.end(), variables.begin(), variables.end());
    memo_.clear();
    owner_->memo_ = &memo_;
    return logic::open(binder, variables);
}

void Normaliser::assume(Term formula) {
    known_.assume(formula);
    outermost_ = known_.mark();
    outermost_memo_.clear();
}

void Normaliser::forget_assumptions() {
    outermost_ = {};
    known_.undo(outermost_);
    outermost_memo_.clear();
}

void Normaliser::rewrite(Term from, Term to) {
    rewrites_.emplace(from, to);
    outermost_memo_.clear();
}

void Normaliser::keep(Term term) {
    kept_.insert(term);
    if (IntervalFold::of(term)) {
        kept_bodies_.insert(term.body());
    }
}

Term Normaliser::normalise(Term term) {
    if (term.is(Family::Literal)) {
        return term;
    }
    if (term.is_name()) {
        return rewritten(term);
    }
    if (const auto known = memo_->find(term); known != memo_->end()) {
        return known->second;
    }
    if (++work_ > most_work) {
        throw LimitExceeded("the formula is too large to put in normal form");
    }
    const Term result = kept_.contains(term) ? term : coerce(compute(term), term.type());
    memo_->emplace(term, result);
    return result;
}

Term Normaliser::compute(Term term) {
    switch (term.op()) {
    case Op::Not: return negate(normalise(term[0]));
    case Op::And:
    case Op::Or:
    case Op::Implies: return junction(term);
    case Op::Iff: return equivalence(term[0], term[1]);
    case Op::Ite: return conditional(term);
    case Op::Eq: return equation(term[0], term[1]);
    case Op::Ne: return negate(equation(term[0], term[1]));
    case Op::Lt:
    case Op::Le: return comparison(term.op(), term[0], term[1]);
    case Op::Gt: return comparison(Op::Lt, term[1], term[0]);
    case Op::Ge: return comparison(Op::Le, term[1], term[0]);
    case Op::Add:
    case Op::Sub:
    case Op::Mul:
    case Op::Neg:
    case Op::ToReal: return polynomial(term).to_term();
    case Op::Divide:
    case Op::Div:
    case Op::Mod:
    case Op::Power:
    case Op::Floor: return partial_operator(with_normal_children(term));
    case Op::Min: return normalise(ite(at_most(term[0], term[1]), term[0], term[1]));
    case Op::Max: return normalise(ite(at_most(term[1], term[0]), term[0], term[1]));
    case Op::Abs: return normalise(ite(non_negative(term[0]), term[0], -term[0]));
    case Op::Select: return read(normalise(term[0]), normalise(term[1]));
    case Op::Length: return length_of(normalise(term[0]));
    case Op::Forall: return universal(term);
    case Op::Exists:
        return negate(universal(binder(Op::Forall, term.bindings(), term.range(), !term.body())));
    case Op::Apply: return application(with_normal_children(term));
    case Op::Trigger: return normalise(term[0]);
    case Op::Data: return data_operator(with_normal_children(term));
    case Op::First:
    case Op::Second: return projection(with_normal_children(term));
    case Op::SeqOf: return sequence_of(term);
    case Op::FiniteSetOf: return comprehension(term);
    default: return term.is_binder() ? fold(term) : decided(with_normal_children(term));
    }
}

Term Normaliser::with_normal_children(Term term) {
    return map_children(term, [this](Term child) { return normalise(child); });
}

Term Normaliser::rewritten(Term term) {
    const auto found = rewrites_.find(term);
    if (found == rewrites_.end()) {
        return decided(term);
    }
    Scope scope(*this);
    scope.hide_local_assumptions();
    return normalise(found->second);
}

Term Normaliser::decided(Term formula) {
    const std::optional<bool> truth =
        formula.type() == Type::boolean() ? known_.decide(formula) : std::nullopt;
    return truth ? boolean(*truth) : formula;
}

Term Normaliser::junction(Term term) {
    const bool conjoined = term.is(Op::And);
    Terms operands;
    add_operands(term, conjoined, operands);
    const auto last_to_gain =
        std::find_if(operands.rbegin(), operands.rend(), gains_from_assumptions).base();
    Terms parts;
    std::unordered_set<Term> seen;
    {
        Scope scope(*this);
        for (auto operand = operands.begin(); operand != operands.end(); ++operand) {
            const Term normal = normalise(*operand);
            for (const Term part : conjoined ? conjuncts(normal) : disjuncts(normal)) {
                if (part.is(conjoined ? Op::False : Op::True) ||
                    (!seen.empty() && seen.contains(part.is(Op::Not) ? part[0] : !part))) {
                    return boolean(!conjoined);
                }
                if (seen.insert(part).second) {
                    parts.push_back(part);
                }
            }
            if (operand + 1 < last_to_gain) {
                scope.assume(conjoined ? normal : negate(normal));
            }
        }
    }
    return decided(conjoined ? conjunction(parts) : disjunction(parts));
}

Term Normaliser::equivalence(Term left, Term right) {
    left = normalise(left);
    right = normalise(right);
    if (right < left) {
        std::swap(left, right);
    }
    for (const auto& [known, other] : {std::pair(left, right), std::pair(right, left)}) {
        if (known.is(Op::True) || known.is(Op::False)) {
            return known.is(Op::True) ? other : negate(other);
        }
    }
    return left == right ? boolean(true) : decided(iff(left, right));
}

Term Normaliser::under(Term assumption, Term term) {
    Scope scope(*this);
    if (gains_from_assumptions(term)) {
        scope.assume(assumption);
    }
    return normalise(term);
}

Term Normaliser::conditional(Term term) {
    const Term condition = normalise(term[0]);
    if (condition.is(Op::True) || condition.is(Op::False)) {
        return normalise(term[condition.is(Op::True) ? 1 : 2]);
    }
    const Term then = under(condition, term[1]);
    return choice(condition, then, under(negate(condition), term[2]));
}

Term Normaliser::equation(Term left, Term right) {
    const Type type = left.type();
    if (type.is_numeric()) {
        return comparison(Op::Eq, left, right);
    }
    if (type.is(TypeKind::Bool)) {
        return equivalence(left, right);
    }
    if (type.is(TypeKind::Bag)) {
        const Terms value{local("%member", type.element())};
        const Term here = multiplicity(left, value[0]);
        return normalise(forall(value, equal(here, multiplicity(right, value[0]))));
    }
    left = normalise(left);
    right = normalise(right);
    if (left == right) {
        return boolean(true);
    }
    const std::optional<Term> by_parts = data_equation(left, right);
    return by_parts ? normalise(*by_parts)
                    : decided(equal(std::min(left, right), std::max(left, right)));
}

Term Normaliser::read(Term array, Term index) {
    if (array.is(Op::Store)) {
        const Term hit =
            normalise(equal(index, array[1]) && within(zero(), index, length(array[0])));
        if (hit.is(Op::True) || hit.is(Op::False)) {
            return hit.is(Op::True) ? array[2] : read(array[0], index);
        }
        return choice(hit, array[2], read(array[0], index));
    }
    if (array.is(Op::Ite)) {
        const Term then = read(array[1], index);
        return choice(array[0], then, read(array[2], index));
    }
    const std::optional<Term> built = built_element(array, index);
    return built ? normalise(*built) : decided(element_at(array, index));
}

Term Normaliser::length_of(Term array) {
    if (array.is(Op::Store)) {
        return length_of(array[0]);
    }
    if (array.is(Op::Ite)) {
        const Term then = length_of(array[1]);
        return choice(array[0], then, length_of(array[2]));
    }
    const std::optional<Term> built = built_length(array);
    return built ? normalise(*built) : rewritten(length(array));
}

Term Normaliser::application(Term term) {
    const Function& function = term.function();
    if (!defines(function) || !function.has_body) {
        return decided(term);
    }
    if (function.is_recursive() && !consumes_a_constructor(term)) {
        return decided(evaluated(term));
    }
    const Term unspecified = symbol("outside " + function.name, term.children(), term.type());
    return normalise(ite(function.accepts(term.children()),
                         function.at(function.body, term.children()), unspecified));
}

/// The value of a term that mentions no name, where the evaluator soon finds one.
Term Normaliser::evaluated(Term term) {
    if (term.contains(Op::Variable) || term.contains(Op::Constant) || term.contains(Op::Initial) ||
        term.contains(Op::Local) || (term.is_binder() && !term.type().is_numeric())) {
        return term;
    }
    for (const Function* function : functions_reached(std::span(&term, 1))) {
        if (!defines(*function)) {
            return term;
        }
    }
    const Valuation none;
    const std::optional<Value> value = Evaluator(none).evaluate(term);
    if (!value) {
        return term;
    }
    constexpr std::uint32_t largest_literal = 200;
    const Term literal = term.type().is_numeric() ? numeral(value->number())
                                                  : literal_of(*value, term.type()).value_or(term);
    return literal.size() <= largest_literal ? literal : term;
}

} // namespace uriel::obligations
