#include "engine/inference/planning/planner.hpp"

#include "engine/inference/planning/draft.hpp"
#include "engine/inference/problem/wording.hpp"
#include "engine/inference/solver.hpp"
#include "engine/program/cost.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_set>

#include <fmt/format.h>

namespace uriel::engine::inference {
namespace {

constexpr int deepest_nesting = 2;
constexpr std::size_t most_locals = 3;

/// A specification that is still to be derived.
struct Open {
    Scope scope;
    Program specification;
    int depth = 0;
};

class Planner {
public:
    explicit Planner(Budget& budget) : budget_(budget) {}

    std::optional<Moves> derive(const Open& open) {
        const Program& specification = open.specification;
        const bool is_simple = !costly_part(specification.post());
        std::optional<Moves> found = by_skip(open);
        found = found ? found : by_assignment(open, is_simple ? Effort::Search : Effort::Calculate);
        found = found ? found : by_loops(open, Effort::Calculate);
        found = found ? found : in_parts(open);
        found = found || is_simple ? found : by_assignment(open, Effort::Search);
        return found ? found : by_loops(open, Effort::Search);
    }

    /// Derives the leftmost open specification.
    bool go_on(Draft& draft, int depth) {
        const std::optional<Moves> moves =
            draft.is_spoilt() || depth > deepest_nesting
                ? std::nullopt
                : derive({draft.derivation().scope(), draft.derivation().focus(), depth});
        draft.apply(moves.value_or(Moves()));
        return moves && !draft.is_spoilt();
    }

    Terms invariants_tried;

private:
    std::optional<Moves> by_skip(const Open& open) {
        Draft draft(open.scope, open.specification);
        draft.apply("skipIntro");
        const auto is_plain = [&](const Owed& owed) { return budget_.glance(*owed.obligation); };
        return std::ranges::all_of(draft.derivation().refinement().owed(), is_plain)
                   ? std::optional(draft.moves({}))
                   : std::nullopt;
    }

    std::optional<Moves> by_assignment(const Open& open, Effort effort) {
        const std::optional<Stores> stores = one_assignment(open.specification, open.scope);
        if (!stores) {
            return std::nullopt;
        }
        Draft draft(open.scope, open.specification);
        draft.apply("assign", {draft.assignment(*stores, open.scope)});
        return completed(draft, open, effort);
    }

    std::optional<Moves> by_loops(const Open& open, Effort effort) {
        std::vector<LoopSketch> sketches = counting_loops(open.specification, open.scope);
        if (std::optional<LoopSketch> tail = tail_loop(open.specification, open.scope);
            tail && effort == Effort::Calculate) {
            // Counting is the plainer where it works, and it cannot where every argument changes.
            const bool counts =
                tail->guards.size() == 1 &&
                std::ranges::all_of(tail->bodies[0], [&](const auto& store) {
                    return !is_among(store.first, names_of(tail->locals)) ||
                           (store.first.type().is_numeric() &&
                            difference_of(logic::equal(store.first, *store.second)).as_number());
                });
            sketches.insert(counts ? sketches.end() : sketches.begin(), std::move(*tail));
        }
        sketches.append_range(searching_loops(open.specification));
        std::vector<std::pair<LoopSketch, Need>> wanting;
        for (const LoopSketch& sketch : sketches) {
            if (std::optional<Moves> found = by_loop(open, sketch, effort)) {
                return found;
            }
            if (!needs_.empty() && sketch.is_invariant_whole) {
                wanting.emplace_back(sketch, needs_[0]);
            }
        }
        for (const bool nests : {false, true}) {
            for (auto [sketch, need] :
                 effort == Effort::Calculate ? wanting : decltype(wanting)()) {
                sketch.prepares = nests ? std::optional(need.value) : std::nullopt;
                if (std::optional<Moves> found = nests ? by_loop(open, sketch, effort)
                                                       : by_stronger_loop(open, sketch, need)) {
                    return found;
                }
            }
        }
        return std::nullopt;
    }

    std::optional<Moves> by_stronger_loop(const Open& open, LoopSketch sketch, Need need) {
        while (sketch.locals.size() < most_locals && !logic::occurs(need.kept, sketch.invariant)) {
            sketch = strengthened(std::move(sketch), need.kept, open.scope);
            if (std::optional<Moves> found = by_loop(open, sketch, Effort::Calculate);
                found || needs_.empty()) {
                return found;
            }
            need = needs_[0];
        }
        return std::nullopt;
    }

    std::optional<Moves> by_loop(const Open& open, LoopSketch sketch, Effort effort) {
        needs_.clear();
        if (budget_.is_spent()) {
            return std::nullopt;
        }
        add_once(invariants_tried, sketch.invariant);
        Draft draft(open.scope, open.specification);
        const Scope inner = open.scope.with_variables(sketch.locals);
        if (!sketch.is_invariant_whole) {
            sketch.invariant =
                logic::both(sketch.invariant, draft.holes.invent(Purpose::Specification, inner,
                                                                 logic::Type::boolean()));
        }
        if (!sketch.variant) {
            sketch.variant = draft.holes.invent(Purpose::Measure, inner, logic::Type::integer());
        }
        const bool is_laid_out = open.specification.post().contains(Op::Initial)
                                     ? lay_out_at_once(draft, sketch, inner)
                                     : lay_out(draft, sketch, open.depth);
        return is_laid_out ? completed(draft, open, effort) : std::nullopt;
    }

    /// The law `iter` takes no initial value, and `refineTo` does.
    static bool lay_out_at_once(Draft& draft, const LoopSketch& sketch, const Scope& inner) {
        std::vector<Program> parts{draft.assignment(sketch.start, inner)};
        std::vector<Program> bodies;
        for (const Stores& body : sketch.bodies) {
            bodies.push_back(draft.assignment(body, inner));
        }
        parts.push_back(
            Program::iteration(sketch.guards, bodies, {sketch.invariant, sketch.variant}));
        if (!sketch.finish.empty()) {
            parts.push_back(draft.assignment(sketch.finish, inner));
        }
        const Program code = Program::sequence(parts);
        draft.apply("refineTo",
                    {sketch.locals.empty() ? code : Program::var_block(sketch.locals, code)});
        return !sketch.prepares;
    }

    bool lay_out(Draft& draft, const LoopSketch& sketch, int depth) {
        if (!sketch.locals.empty()) {
            draft.apply("varInt", {sketch.locals});
        }
        const Scope scope = draft.derivation().scope();
        if (!sketch.finish.empty()) {
            draft.apply("fassign", {draft.assignment(sketch.finish, scope)});
        }
        compose(draft, sketch.invariant, {std::from_range, sketch.start | std::views::keys});
        draft.apply("assign", {draft.assignment(sketch.start, scope)});
        draft.apply("iter", {sketch.guards, *sketch.variant});
        for (const Stores& body : sketch.bodies) {
            if (sketch.prepares && !prepare(draft, *sketch.prepares, depth)) {
                return false;
            }
            draft.apply("assign", {draft.assignment(body, draft.derivation().scope())});
        }
        return true;
    }

    /// Keeps what the precondition says of other variables, if it says anything.
    static void compose(Draft& draft, Term middle, const Terms& early) {
        const Terms known =
            draft.is_spoilt() ? Terms() : logic::conjuncts(draft.derivation().focus().pre());
        if (std::ranges::all_of(known, [&](Term each) { return logic::occurs_any(early, each); }) &&
            !draft.derivation().focus().post().contains(Op::Initial)) {
            draft.apply("seqComp", {middle});
        } else {
            draft.apply("seqCompCarry", {middle, early});
        }
    }

    bool prepare(Draft& draft, Term value, int depth) {
        static constexpr auto usual = std::to_array<std::string_view>({"t", "u", "v", "w"});
        const Term variable =
            logic::variable(new_name(draft.derivation().scope(), usual), value.type());
        draft.apply("varInt", {Declarations{{variable, logic::Domain(value.type())}}});
        compose(draft, holds_value(variable, value), {variable});
        return go_on(draft, depth + 1);
    }

    /// First one result that the postcondition defines without the others.
    std::optional<Moves> in_parts(const Open& open) {
        const Terms results = results_of(open.specification);
        for (const Term first : results.size() > 1 ? results : Terms()) {
            Terms others = results;
            std::erase(others, first);
            Terms own = logic::conjuncts(open.specification.post());
            std::erase_if(own, [&](Term each) {
                return !logic::occurs(first, each) || logic::occurs_any(others, each);
            });
            if (own.empty() || budget_.is_spent()) {
                continue;
            }
            Draft draft(open.scope, open.specification);
            draft.apply("seqCompCarry", {logic::conjunction(own), Terms{first}});
            if (go_on(draft, open.depth) &&
                (draft.apply("contractFrame", {Terms{first}}), go_on(draft, open.depth))) {
                return draft.moves({});
            }
        }
        return std::nullopt;
    }

    std::optional<Moves> completed(const Draft& draft, const Open& open, Effort effort) {
        if (draft.is_spoilt()) {
            return std::nullopt;
        }
        const auto restated = [&](const Solution& values) {
            Draft replay(open.scope, open.specification);
            replay.apply(draft.moves(values));
            return with_holes(replay.derivation().refinement().owed());
        };
        const Refinement sketched = draft.derivation().refinement();
        const Problem problem{with_holes(sketched.owed()), contracts_of(sketched), restated};
        // The proofs wait until every hole is filled, since most sketches never get so far.
        const auto accept = [&](const Solution& solution) {
            return solution.size() < draft.holes.sites.size() ||
                   proves(draft.moves(solution), open);
        };
        const Findings found = solve(problem, draft.holes, budget_, effort, accept);
        needs_ = found.needs;
        const bool is_done = draft.holes.sites.empty()
                                 ? accept({})
                                 : found.solution.size() == draft.holes.sites.size();
        return is_done ? std::optional(draft.moves(found.solution)) : std::nullopt;
    }

    bool proves(const Moves& moves, const Open& open) {
        Draft replay(open.scope, open.specification);
        replay.apply(moves);
        return !replay.is_spoilt() &&
               std::ranges::all_of(replay.derivation().refinement().owed(), [&](const Owed& owed) {
                   return budget_.proves(*owed.obligation);
               });
    }

    Budget& budget_;
    std::vector<Need> needs_; // of the last sketch
};

} // namespace

std::optional<Plan> plan_derivation(const Scope& scope, const Program& program, Budget& budget,
                                    std::vector<std::string>& notes) {
    Planner planner(budget);
    Draft draft(scope, program);
    while (draft.derivation().open_specifications() > 0) {
        if (!planner.go_on(draft, 0)) {
            notes = {"`skip` and one assignment were tried"};
            for (const Term invariant : planner.invariants_tried | std::views::take(6)) {
                notes.push_back(fmt::format("a loop was tried with the invariant `{}`",
                                            logic::to_string(invariant)));
            }
            if (budget.is_spent()) {
                notes.emplace_back("the search ran out of time; `--timeout` gives it more");
            }
            return std::nullopt;
        }
    }
    const Refinement whole = draft.derivation().refinement();
    const std::optional<std::string> tactic = tactic_for(whole);
    if (!tactic) {
        notes = {"`auto` does not enter a procedure or a parameterised command: apply it to the "
                 "specification within"};
        return std::nullopt;
    }
    return Plan{*tactic, {std::from_range, whole.uses() | std::views::transform(step_for)}};
}

} // namespace uriel::engine::inference
