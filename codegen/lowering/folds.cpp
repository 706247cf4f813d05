// Quantifiers, folds and comprehensions, as nested loops over finite supersets of their ranges.
#include "codegen/lowering/expressions.hpp"
#include "logic/algebra/confinement.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <deque>

namespace uriel::codegen {

using logic::DataOp;
using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

using MaybeTerm = std::optional<Term>;

/// The only symbol in code.
Term subsets_of(Term set) {
    return logic::symbol("#subsets", {&set, 1}, logic::Type::finite_set(set.type()));
}

Term as_set(Term collection) {
    return collection.type().is(logic::TypeKind::FiniteSet)
               ? collection
               : logic::make(DataOp::ToSet, {collection});
}

/// The set of all the values of a type, if it is finite.
MaybeTerm all_values(logic::Type type) {
    if (type.is(logic::TypeKind::Bool)) {
        return logic::make(DataOp::Set, {logic::boolean(false), logic::boolean(true)});
    }
    if (type.is(logic::TypeKind::FiniteSet)) {
        return all_values(type.element()).transform(subsets_of);
    }
    const bool is_pair = type.is(logic::TypeKind::Pair);
    if (!is_pair && (!type.is(logic::TypeKind::Data) || type.datatype().is_recursive)) {
        return std::nullopt;
    }
    Terms plain;
    Terms sets;
    for (std::size_t which = 0; which < (is_pair ? 1 : type.datatype().constructors.size());
         ++which) {
        Terms fields;
        Term range;
        for (const logic::Type field : is_pair ? type.parts() : logic::field_types(type, which)) {
            const MaybeTerm values = all_values(field);
            if (!values) {
                return std::nullopt;
            }
            fields.push_back(logic::fresh_variable("part", field));
            range = logic::both(range, logic::make(DataOp::In, {fields.back(), *values}));
        }
        const Term value =
            is_pair ? logic::tuple_of(fields)
                    : logic::construct(type, type.datatype().constructors[which].name, fields);
        (fields.empty() ? plain : sets)
            .push_back(fields.empty() ? value : logic::bind(Op::FiniteSetOf, fields, range, value));
    }
    if (!plain.empty()) {
        sets.push_back(logic::make(DataOp::Set, plain));
    }
    return std::ranges::fold_left_first(
        sets, [](Term a, Term b) { return logic::make(DataOp::Union, {a, b}); });
}

/// The values that the variable has where the pattern is a member of the collection.
Term projection(Term variable, Term pattern, Term collection) {
    if (pattern == variable) {
        return collection;
    }
    const Term member = logic::fresh_variable("member", pattern.type());
    Term range = logic::make(DataOp::In, {member, collection});
    Term part = member;
    while (pattern != variable) {
        std::size_t position = 0;
        while (!logic::is_in_pattern(variable, pattern[position])) {
            ++position;
        }
        std::string field = std::to_string(position + 1);
        if (!pattern.is(Op::Pair)) {
            const logic::Datatype& datatype = pattern.type().datatype();
            field = datatype.constructors[*datatype.constructor_named(pattern.name())]
                        .fields[position]
                        .name;
            range = datatype.constructors.size() > 1
                        ? logic::both(range, logic::is_made_by(part, pattern.name()))
                        : range;
        }
        part = logic::select(part, field);
        pattern = pattern[position];
    }
    return logic::bind(Op::FiniteSetOf, {&member, 1}, range, part);
}

/// `variable < limit` and its kin, with the variable alone on one side.
struct Bound {
    Term limit; ///< the first value, or the first past the last
    bool is_upper = false;
};

std::optional<Bound> bound_in(Term condition, Term variable) {
    if (!condition.is(logic::Family::Order) ||
        (condition[0] != variable && condition[1] != variable)) {
        return std::nullopt;
    }
    const bool on_left = condition[0] == variable;
    const bool is_upper = on_left == (condition.is(Op::Lt) || condition.is(Op::Le));
    const bool is_strict = condition.is(Op::Lt) || condition.is(Op::Gt);
    const Term limit = condition[on_left ? 1 : 0];
    return Bound{is_strict == is_upper ? limit : logic::plus(limit, logic::numeral(1)), is_upper};
}

} // namespace

/// The loops go through the variables in an order in which each is confined by those before it. The
/// conjuncts of the range keep their order, so each is evaluated only where code owes that it can
/// be.
class TermLowering::Fold {
public:
    Fold(TermLowering& terms, Term binder) : terms_(terms), binder_(binder) {
        for (const logic::Binding& binding : binder.bindings()) {
            variables_.push_back(terms.unique(logic::variable(binding.name, binding.type)));
        }
        open_ = variables_;
        filters_ = logic::conjuncts(opened(binder.range()));
        conditions_ = logic::conjuncts(opened(logic::conjunction(logic::conditions_of(binder))));
    }

    Expression lower() {
        while (!open_.empty()) {
            const auto next =
                std::ranges::find_if(open_, [&](Term each) { return loop_over(each); });
            if (next == open_.end()) {
                refuse();
            }
            open_.erase(next);
            filter();
        }
        return with_body(terms_.lower(opened(binder_.body())));
    }

private:
    [[nodiscard]] Term opened(Term term) const { return logic::instantiate(term, variables_); }
    [[nodiscard]] bool is_settled(Term term) const { return !logic::occurs_any(open_, term); }

    [[noreturn]] void refuse() const {
        throw CannotCompile("no loop was found for the range of `" + logic::to_string(binder_) +
                            "`");
    }

    void filter() {
        const auto end =
            std::ranges::find_if_not(filters_, [&](Term each) { return is_settled(each); });
        const Term test = logic::conjunction(std::span(filters_.begin(), end));
        filters_.erase(filters_.begin(), end);
        Expression lowered = terms_.lower(test);
        if (!lowered.is(Operation::Truth) || lowered.number.is_zero()) {
            clauses_.push_back({Operation::Filter, {}, {std::move(lowered)}});
            guards_.emplace_back(terms_.knowledge_, test);
        }
    }

    /// Whether the range evaluates this conjunct at some point, so that code owes that it can be:
    /// only bounds on one side of the variable stand before it.
    [[nodiscard]] bool is_reached(Term condition, Term variable) const {
        const auto own = std::ranges::find(filters_, condition);
        const auto all_on_side = [&](bool is_upper) {
            return std::all_of(filters_.begin(), own, [&](Term earlier) {
                const std::optional<Bound> bound = bound_in(earlier, variable);
                return bound && bound->is_upper == is_upper && is_settled(bound->limit);
            });
        };
        return own != filters_.end() && (all_on_side(false) || all_on_side(true));
    }

    /// The term, or `otherwise` where it is undefined. No point meets its conjunct there.
    [[nodiscard]] Term guarded(Term term, Term otherwise) const {
        const Term safe = safe_to_evaluate(term);
        if (safe.is(Op::True) || terms_.knowledge_.proves(safe)) {
            return term;
        }
        const auto recurs = [](const logic::Function* function) {
            return function->is_recursive() || !function->origin().group.empty();
        };
        // These two say that the term is undefined in more states than it is.
        if (safe.contains(Op::False) ||
            std::ranges::any_of(logic::functions_reached({&term, 1}), recurs)) {
            refuse();
        }
        return logic::ite(safe, term, otherwise);
    }

    /// A collection that has each value of the variable at which the condition holds.
    MaybeTerm candidates(Term condition, Term variable, const Terms& hidden) {
        const auto from = [&](Term pattern, Term source) -> MaybeTerm {
            if (!logic::is_in_pattern(variable, pattern) || !is_settled(source) ||
                logic::occurs_any(hidden, source)) {
                return std::nullopt;
            }
            const bool is_plain =
                is_reached(condition, variable) || safe_to_evaluate(source).is(Op::True);
            return projection(
                variable, pattern,
                is_plain ? source : guarded(as_set(source), logic::make(DataOp::Set, Terms())));
        };
        if (condition.is(Op::And) || condition.is(Op::Or)) {
            const MaybeTerm left = candidates(condition[0], variable, hidden);
            if (left.has_value() == condition.is(Op::And)) {
                return left;
            }
            const MaybeTerm right = candidates(condition[1], variable, hidden);
            return left && right ? logic::make(DataOp::Union, {as_set(*left), as_set(*right)})
                                 : right;
        }
        if (condition.is(Op::Exists)) {
            logic::OpenedBinder inner = logic::open(condition);
            inner.variables.append_range(hidden);
            return candidates(logic::both(inner.range, inner.body), variable, inner.variables);
        }
        if (condition.is(Op::Eq)) {
            return from(condition[0], logic::make(DataOp::Set, {condition[1]})).or_else([&] {
                return from(condition[1], logic::make(DataOp::Set, {condition[0]}));
            });
        }
        if (logic::is(condition, DataOp::Subset) && condition[0] == variable) {
            return from(variable, subsets_of(condition[1]));
        }
        return logic::is(condition, DataOp::In) ? from(condition[0], condition[1]) : std::nullopt;
    }

    /// `implied` gains the conjuncts that the end makes true.
    MaybeTerm end_for(Term variable, bool is_upper, Terms& implied) {
        Terms ends;
        for (const Term condition : conditions_) {
            const std::optional<Bound> bound = bound_in(condition, variable);
            if (bound && bound->is_upper == is_upper && is_settled(bound->limit)) {
                ends.push_back(is_reached(condition, variable)
                                   ? bound->limit
                                   : guarded(bound->limit, logic::numeral(0)));
                implied.push_back(ends.back() == bound->limit ? condition : Term());
            }
        }
        const auto is_fixed = [](Term end) { return logic::free_names(end).empty(); };
        if (const bool has_none = ends.empty(); std::ranges::all_of(ends, is_fixed)) {
            const logic::Interval interval = logic::intervals(
                binder_)[std::ranges::find(variables_, variable) - variables_.begin()];
            for (Term end : is_upper ? interval.upper : interval.lower) {
                end = is_upper ? logic::plus(opened(end), logic::numeral(1)) : opened(end);
                if (is_settled(end) && (has_none || !is_fixed(end))) {
                    ends.push_back(guarded(end, logic::numeral(0)));
                }
            }
        }
        return std::ranges::fold_left_first(ends, [&](Term a, Term b) {
            return logic::make(is_upper ? Op::Min : Op::Max, {a, b});
        });
    }

    Variable* bind(Term variable, Shape shape) {
        const std::size_t position = std::ranges::find(variables_, variable) - variables_.begin();
        guards_.emplace_back(terms_.knowledge_,
                             shape.is(Shape::Kind::Int) ? shape.range.contains(variable) : Term());
        return terms_.define(variable, binder_.bindings()[position].name, std::move(shape));
    }

    bool loop_over(Term variable) {
        for (const Term condition : conditions_) {
            if (const MaybeTerm source = candidates(condition, variable, {})) {
                if (logic::is(condition, DataOp::In) && condition[0] == variable &&
                    condition[1] == *source) {
                    std::erase(filters_, condition);
                }
                return loop_through(variable, *source);
            }
        }
        if (!variable.type().is(logic::TypeKind::Int)) {
            const MaybeTerm source = all_values(variable.type());
            return source && loop_through(variable, *source);
        }
        Terms implied;
        const MaybeTerm first = end_for(variable, false, implied);
        const MaybeTerm past = first ? end_for(variable, true, implied) : std::nullopt;
        if (!past) {
            return false;
        }
        std::erase_if(filters_, [&](Term each) { return std::ranges::contains(implied, each); });
        Expression low = terms_.lower(*first);
        Expression high = terms_.lower(*past);
        Shape counter = join(low.shape, high.shape);
        counter.width = counter.width.is_big() || counter.width.bits >= 64
                            ? counter.width
                            : Width::holding(counter.range);
        points_ = range_of(Op::Mul, points_,
                           range_of(Op::Max, range_of(Op::Sub, high.shape.range, low.shape.range),
                                    Range::point(0)));
        const Range inside{low.shape.range.low,
                           range_of(Op::Sub, high.shape.range, Range::point(1)).high};
        Expression loop{Operation::ForRange,
                        {},
                        {convert(std::move(low), counter), convert(std::move(high), counter)}};
        if (!inside.is_bounded() || *inside.low <= *inside.high) {
            counter.range = inside;
        }
        loop.variable = bind(variable, counter);
        guards_.emplace_back(terms_.knowledge_, logic::within(*first, variable, *past));
        clauses_.push_back(std::move(loop));
        return true;
    }

    bool loop_through(Term variable, Term source) {
        const bool may_repeat = binder_.is_quantifier() || binder_.is(Op::MinOf) ||
                                binder_.is(Op::MaxOf) || binder_.is(Op::FiniteSetOf);
        Expression items = terms_.lower(may_repeat ? source : as_set(source));
        if (binder_.is(Op::SeqOf)) {
            items = {Operation::Sorted, items.shape, {items}};
        }
        points_ = range_of(Op::Mul, points_, sizes());
        Variable* item = bind(variable, items.shape.parts[0]);
        clauses_.push_back(
            {.operation = Operation::ForEach, .operands = {std::move(items)}, .variable = item});
        return true;
    }

    Expression with_body(Expression body) {
        using enum Operation;
        if (binder_.is_quantifier() && body.is(Truth) &&
            body.number.is_zero() == binder_.is(Op::Exists)) {
            return body;
        }
        Expression made{Gather, body.shape, std::move(clauses_)};
        switch (binder_.op()) {
        case Op::Forall: made.operation = All; break;
        case Op::Exists: made.operation = Any; break;
        case Op::MinOf: made.operation = MinOf; break;
        case Op::MaxOf: made.operation = MaxOf; break;
        case Op::SeqOf: made.shape = {Shape::Kind::Seq, {body.shape}}; break;
        case Op::BagOf: made.shape = {Shape::Kind::Bag, {body.shape}}; break;
        case Op::FiniteSetOf: made.shape = {Shape::Kind::Set, {body.shape}}; break;
        case Op::Count:
        case Op::Sum:
        case Op::Product:
            made.operation = binder_.is(Op::Product) ? Product : Sum;
            if (body.shape.is(Shape::Kind::Int)) {
                // The range has each partial result too, since it allows any fewer points.
                const Range count{0, points_.high};
                const Range each = hull(body.shape.range, Range::point(1));
                const Range range = hull(each, made.is(Sum) ? range_of(Op::Mul, count, each)
                                                            : range_of(Op::Power, each, count));
                made.shape = body.shape.width.is_big() ? Shape::integer({}, range)
                                                       : terms_.context_.shapes.integer(range);
                body = convert(std::move(body), made.shape);
            }
            break;
        default: refuse();
        }
        made.operands.push_back(std::move(body));
        return made;
    }

    TermLowering& terms_;
    Term binder_;
    Terms variables_;
    Terms open_;       // those that have no loop yet
    Terms filters_;    // the conjuncts of the range that are still to be tested
    Terms conditions_; // what each point that matters satisfies
    Expressions clauses_;
    Range points_ = Range::point(1);
    std::deque<Knowledge::Under> guards_;
};

Expression TermLowering::fold(Term binder) {
    Terms facts = knowledge_.save();
    Expression made = Fold(*this, binder).lower();
    knowledge_.restore(std::move(facts));
    return made;
}

} // namespace uriel::codegen
