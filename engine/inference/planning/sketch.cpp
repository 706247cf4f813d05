#include "engine/inference/planning/sketch.hpp"

#include "engine/inference/problem/ends.hpp"
#include "engine/inference/problem/wording.hpp"
#include "engine/program/cost.hpp"
#include "engine/program/names.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::engine::inference {
namespace {

using logic::Type;
using namespace logic::notation;

/// An array that the postcondition describes cell by cell.
bool is_table(Term result, const Program& specification, const Scope& scope) {
    return result.type().is(logic::TypeKind::Array) &&
           (scope.domain_of(result).length() ||
            !std::ranges::any_of(logic::conjuncts(specification.post()),
                                 [&](Term each) { return each.is(Op::Eq) && each[0] == result; }));
}

Term about_results(const Program& specification) {
    Terms parts = logic::conjuncts(specification.post());
    std::erase_if(parts,
                  [&](Term each) { return !logic::occurs_any(specification.frame(), each); });
    return logic::conjunction(parts);
}

/// With the predicates and the functions that merely abbreviate a fold written out.
Term expanded(Term formula) {
    return logic::rewrite(formula, [](Term part) {
        const bool abbreviates =
            part.is(Op::Apply) && part.function().has_body && !part.function().is_recursive() &&
            part.function().origin().group.empty() && costly_part(part.function().body);
        return abbreviates ? expanded(part.function().at(part.function().body, part.children()))
                           : part;
    });
}

/// The postcondition, said of the work from `first` as far as the counter; `last` completes it.
struct Progress {
    Term formula;
    Term first;
    Term last;
    bool rises = true;

    bool operator==(const Progress& other) const = default;
};

class Counting {
public:
    Counting(const Program& specification, const Scope& scope)
        : specification_(specification), scope_(scope),
          post_(expanded(about_results(specification))),
          counter_(logic::variable(
              new_name(scope, std::to_array<std::string_view>({"k", "h", "j", "c"})),
              Type::integer())) {}

    std::vector<LoopSketch> all() {
        logic::visit(post_,
                     [&](Term part) { return !part.is_binder() || (read_binder(part), false); });
        logic::visit(post_, [&](Term part) { return read_call(part), !part.is_binder(); });
        std::ranges::stable_partition(ways_, &Progress::rises);
        std::vector<LoopSketch> sketches;
        for (const Progress& way : ways_) {
            sketches.push_back(sketch_of(way, way.first));
            // An extremum, or the place of one, has no value over an empty range.
            if (!std::ranges::any_of(results_of(specification_), [&](Term each) {
                    return is_table(each, specification_, scope_);
                })) {
                sketches.push_back(
                    sketch_of(way, tidied(way.rises ? way.first + 1 : way.first - 1)));
            }
        }
        return sketches;
    }

private:
    void add(const Progress& way) {
        if (!logic::occurs_any(specification_.frame(), way.first - way.last) &&
            !costly_part(way.last) && !std::ranges::contains(ways_, way)) {
            ways_.push_back(way);
        }
    }

    /// The end moved in each outermost binder that has it.
    Term with_end_moved(Term term, const End& like) const {
        if (!term.is_binder()) {
            return logic::map_children(term, [&](Term part) { return with_end_moved(part, like); });
        }
        logic::OpenedBinder parts = logic::open(term);
        for (const End& end : ends_of(parts)) {
            if (end.limit == like.limit && end.is_upper == like.is_upper) {
                parts.range = logic::substitute(parts.range, end.conjunct, end.moved_to(counter_));
            }
        }
        return logic::bind(term.op(), parts.variables, parts.range, parts.body);
    }

    void read_binder(Term binder) {
        const std::vector<End> ends = ends_of(logic::open(binder));
        const auto lower = std::ranges::find_last(ends, false, &End::is_upper).begin();
        const auto upper = std::ranges::find(ends, true, &End::is_upper);
        if (lower == ends.end() || upper == ends.end()) {
            return;
        }
        add({with_end_moved(post_, *upper), lower->inside(), upper->limit});
        if (!upper->limit.is(Op::Numeral)) {
            add({logic::substitute(post_, upper->limit, counter_), lower->inside(), upper->limit});
        }
        add({with_end_moved(post_, *lower), upper->limit, lower->limit, false});
    }

    void read_call(Term call) {
        if (call.is_binder() || costly_part(call) != call) {
            return;
        }
        for (const Term argument : call.children()) {
            if (argument.type() == Type::integer() && !argument.is(Op::Numeral)) {
                add({logic::substitute(post_, argument, counter_), zero(), argument});
            } else if (argument.type().is(logic::TypeKind::Array)) {
                const Term done = logic::make(logic::DataOp::Slice, {argument, zero(), counter_});
                add({logic::substitute(post_, argument, done), zero(), length_of(argument)});
            }
        }
    }

    [[nodiscard]] Term length_of(Term array) const {
        return scope_.domain_of(array).length().value_or(logic::length(array));
    }

    LoopSketch sketch_of(const Progress& way, Term first) const {
        const Term next = way.rises ? counter_ + 1 : counter_ - 1;
        const auto [low, high] =
            way.rises ? std::pair(first, way.last) : std::pair(way.last, first);
        LoopSketch sketch{.locals = {{counter_, logic::Domain(Type::integer())}},
                          .invariant =
                              logic::at_most(low, counter_) && logic::at_most(counter_, high),
                          .variant = tidied(way.rises ? way.last - counter_ : counter_ - way.last),
                          .start = {{counter_, first}},
                          .guards = {logic::make(Op::Ne, {counter_, way.last})},
                          .bodies = {{{counter_, next}}}};
        for (const Term conjunct : logic::conjuncts(way.formula)) {
            sketch.invariant = sketch.invariant && conjunct;
        }
        for (const Term result : results_of(specification_)) {
            if (!is_table(result, specification_, scope_)) {
                sketch.start.emplace_back(result, std::nullopt);
                sketch.bodies[0].emplace_back(result, std::nullopt);
                continue;
            }
            sketch.bodies[0].emplace_back(logic::element_at(result, way.rises ? counter_ : next),
                                          std::nullopt);
            if (const Term initial = logic::initial_of(result); logic::occurs(initial, post_)) {
                const Term index = logic::variable("#index", Type::integer());
                const Term rest = way.rises ? logic::within(counter_, index, length_of(result))
                                            : logic::within(zero(), index, counter_);
                const Term untouched = logic::equal(logic::element_at(result, index),
                                                    logic::element_at(initial, index));
                sketch.invariant =
                    sketch.invariant && bound_over(Op::Forall, index, rest, untouched,
                                                   scope_.with_variables(sketch.locals));
            }
        }
        return sketch;
    }

    const Program& specification_;
    const Scope& scope_;
    Term post_;
    Term counter_;
    std::vector<Progress> ways_;
};

/// One way through the conditionals of a recursive function's body.
struct Leaf {
    Term condition;
    Term value;
};

void gather_leaves(Term body, Term condition, const logic::Function& function,
                   std::vector<Leaf>& leaves) {
    const bool recurses = logic::any_subterm(
        body, [&](Term part) { return part.is(Op::Apply) && &part.function() == &function; });
    if (body.is(Op::Ite) && recurses) {
        gather_leaves(body[1], condition && body[0], function, leaves);
        gather_leaves(body[2], condition && opposite(body[0]), function, leaves);
    } else {
        leaves.push_back({condition, body});
    }
}

/// Adds the turn for `f(next)` or `part OP f(next)`. False for any other value.
bool add_turn(const Leaf& leaf, Term pending, Term result, std::optional<Op>& joiner,
              LoopSketch& sketch) {
    const auto is_call = [&](Term term) {
        return term.is(Op::Apply) && &term.function() == &pending.function();
    };
    Term call = leaf.value;
    Stores body;
    if (!is_call(call)) {
        const bool joins = call.is(Op::Add) || call.is(Op::Mul);
        if (!joins || joiner.value_or(call.op()) != call.op() ||
            is_call(call[0]) == is_call(call[1])) {
            return false;
        }
        joiner = call.op();
        body.emplace_back(result, logic::make(call.op(), {result, call[is_call(call[0]) ? 1 : 0]}));
        call = call[is_call(call[0]) ? 0 : 1];
    }
    for (const auto [variable, next] : std::views::zip(pending.children(), call.children())) {
        if (variable != next) {
            body.emplace_back(variable, next);
        }
    }
    sketch.guards.push_back(leaf.condition);
    sketch.bodies.push_back(body);
    return std::ranges::none_of(
        body, [](const auto& store) { return costly_part(*store.second).has_value(); });
}

} // namespace

Term holds_value(Term name, Term value) {
    return logic::make(name.type() == Type::boolean() ? Op::Iff : Op::Eq, {name, value});
}

Terms results_of(const Program& specification) {
    Terms results = specification.frame();
    std::erase_if(results, [&](Term each) { return !logic::occurs(each, specification.post()); });
    return results;
}

std::optional<Stores> one_assignment(const Program& specification, const Scope& scope) {
    Stores stores;
    const Terms results = results_of(specification);
    for (const Term result : results) {
        if (!is_table(result, specification, scope)) {
            stores.emplace_back(result, std::nullopt);
            continue;
        }
        // In a loop's body, the cell to be stored is where the part that is done ends.
        std::optional<Term> place;
        for (const Term conjunct : logic::conjuncts(specification.post())) {
            for (const End& end : conjunct.is(Op::Forall) && logic::occurs(result, conjunct)
                                      ? ends_of(logic::open(conjunct))
                                      : std::vector<End>()) {
                place = !place && logic::occurs_any(results, end.limit) ? end.outside() : place;
            }
        }
        if (!place) {
            return std::nullopt;
        }
        stores.emplace_back(logic::element_at(result, *place), std::nullopt);
    }
    return stores.empty() ? std::nullopt : std::optional(stores);
}

std::vector<LoopSketch> counting_loops(const Program& specification, const Scope& scope) {
    return Counting(specification, scope).all();
}

std::vector<LoopSketch> searching_loops(const Program& specification) {
    const Terms results = results_of(specification);
    const Terms conjuncts = logic::conjuncts(about_results(specification));
    std::vector<LoopSketch> sketches;
    if (std::ranges::any_of(results, [](Term each) { return !each.type().is_scalar(); })) {
        return sketches;
    }
    for (const auto [step, deleted, moved] : std::views::cartesian_product(
             std::array{1, -1}, conjuncts | std::views::reverse, results)) {
        const bool is_test = !costly_part(deleted) && !deleted.contains(Op::Initial) &&
                             (!deleted.is(Op::Eq) || conjuncts.size() == 1);
        if (!is_test || moved.type() != Type::integer()) {
            continue;
        }
        Terms kept = conjuncts;
        std::erase(kept, deleted);
        LoopSketch& sketch = sketches.emplace_back(LoopSketch{.invariant = logic::conjunction(kept),
                                                              .is_invariant_whole = false,
                                                              .guards = {opposite(deleted)},
                                                              .bodies = {{}}});
        for (const Term result : results) {
            sketch.start.emplace_back(result, std::nullopt);
            sketch.bodies[0].emplace_back(
                result,
                result == moved ? std::optional(step > 0 ? moved + 1 : moved - 1) : std::nullopt);
        }
    }
    return sketches;
}

std::optional<LoopSketch> tail_loop(const Program& specification, const Scope& scope) {
    const Term post = about_results(specification);
    if ((!post.is(Op::Eq) && !post.is(Op::Iff)) || !post[0].is(Op::Variable) ||
        !post[1].is(Op::Apply) || !post[1].function().measure || logic::occurs(post[0], post[1]) ||
        post.contains(Op::Initial)) {
        return std::nullopt;
    }
    const Term result = post[0];
    const logic::Function& function = post[1].function();
    LoopSketch sketch;
    Terms variables;
    for (const auto [parameter, argument] :
         std::views::zip(function.parameters, post[1].children())) {
        const std::array<std::string_view, 5> usual{parameter.name.name(), "x", "y", "u", "v"};
        variables.push_back(logic::variable(new_name(scope, usual, variables), argument.type()));
        sketch.locals.push_back({variables.back(), logic::Domain(argument.type())});
        sketch.start.emplace_back(variables.back(), argument);
    }
    const Term pending = logic::apply(function, variables);
    std::vector<Leaf> leaves;
    gather_leaves(function.at(function.body, variables), Term(), function, leaves);
    std::optional<Op> joiner;
    std::optional<Term> base;
    for (const Leaf& leaf : leaves) {
        if (!costly_part(leaf.value)) {
            base = base ? logic::ite(leaf.condition, leaf.value, *base) : leaf.value;
        } else if (!add_turn(leaf, pending, result, joiner, sketch)) {
            return std::nullopt;
        }
    }
    if (!base || sketch.guards.empty()) {
        return std::nullopt;
    }
    sketch.invariant =
        function.accepts(variables) &&
        holds_value(joiner ? logic::make(*joiner, {result, pending}) : pending, post[1]);
    sketch.variant = function.at(*function.measure, variables);
    const Term unit = logic::numeral(joiner == Op::Mul ? 1 : 0);
    if (joiner) {
        sketch.start.emplace_back(result, unit);
    }
    if (!joiner || *base != unit) {
        sketch.finish = {{result, joiner ? logic::make(*joiner, {result, *base}) : *base}};
    }
    return sketch;
}

LoopSketch strengthened(LoopSketch sketch, Term kept, const Scope& scope) {
    const Term variable =
        logic::variable(new_name(scope, std::to_array<std::string_view>({"t", "u", "v", "w"}),
                                 names_of(sketch.locals)),
                        kept.type());
    sketch.locals.push_back({variable, logic::Domain(kept.type())});
    sketch.invariant = sketch.invariant && holds_value(variable, kept);
    sketch.start.emplace_back(variable, std::nullopt);
    for (Stores& body : sketch.bodies) {
        body.emplace_back(variable, std::nullopt);
    }
    return sketch;
}

} // namespace uriel::engine::inference
