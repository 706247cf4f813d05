// Private to uriel: not installed.
#pragma once

#include "engine/inference/horn/cubes.hpp"
#include "engine/inference/horn/grounder.hpp"
#include "engine/inference/horn/rule.hpp"
#include "engine/inference/problem/states.hpp"
#include "smt/script/answer.hpp"

#include <set>

namespace uriel::engine::inference {

/// A guess at a conjunct of an invariant. The cheaper are offered to the solver first.
struct Candidate {
    Term formula;
    int cost = 0;
};
using Candidates = std::vector<Candidate>;

/// The costs up to which candidates are offered together, before all are.
inline constexpr int counter_cost = 2;
inline constexpr int obvious_cost = 8;
inline constexpr int likely_cost = 16;
inline constexpr int plausible_cost = 30;

/// Solves Horn clauses by conjunctions of candidates. It is Houdini's pruning, but led by the
/// goals: a candidate must be shown to be kept only once an unsatisfiable core has named it. One
/// that is not kept is dropped, with all that the counterexample falsifies, and what rested on
/// those is proved again.
class Pruner {
public:
    Pruner(const Holes& holes, Budget& budget, Grounder& grounder)
        : holes_(holes), budget_(budget), grounder_(grounder) {}

    void offer(std::size_t hole, const Candidate& candidate);
    /// From now on a counterexample first looks here for a new candidate that rules it out.
    void abstract(std::size_t hole, Cubes cubes);

    /// Whether these hold too, by some inductive set of the candidates. If not, they are forgotten.
    bool establish(const Clauses& clauses);
    /// Takes out each conjunct that the others can do without.
    void shrink();
    [[nodiscard]] Term invariant(std::size_t hole) const;

    /// The scalars of the states that made candidates fail, by hole.
    std::map<std::size_t, std::vector<Valuation>> counterexamples;
    /// The last goal that no candidates gave.
    std::optional<Term> obstacle;

private:
    using Chosen = std::set<std::size_t>;

    struct Guess : Candidate {
        std::size_t hole = 0;
        bool is_alive = true;
    };
    /// A goal of a rule, or a candidate at one of its heads.
    struct Task {
        Term formula;
        std::optional<std::size_t> guess;
    };
    using Tasks = std::vector<Task>;
    struct Reason {
        Chosen guesses;
        bool needs_prover = false;
    };
    class Model;

    Term at(std::size_t guess, Term occurrence);
    Tasks tasks_of(std::size_t rule, const Chosen& guesses);
    Chosen needed();
    [[nodiscard]] Chosen on_offer(std::size_t rule, const Chosen& wanted, int most_cost) const;
    [[nodiscard]] std::vector<std::size_t> dearest_first(const Chosen& guesses) const;

    smt::Answer ask(std::size_t rule, const Tasks& tasks, const Chosen& given,
                    const Chosen& tracked = {}, const Terms& probes = {});
    obligations::Obligation claim(std::size_t rule, const Task& task, const Chosen& given);

    bool settle(std::size_t rule, const Tasks& tasks, const Chosen& wanted);
    void accept(std::size_t rule, const Tasks& tasks, const Chosen& given, Chosen extra);
    bool learn_from(const Model& model, std::size_t rule, const Tasks& tasks, const Chosen& wanted);
    bool rules_out(const Model& model, std::size_t rule);
    bool last_chance(std::size_t rule, const Task& task, const Chosen& wanted, bool is_doubtful);
    bool by_prover(std::size_t rule, const Task& task, const Chosen& wanted);
    void drop(std::size_t guess);
    bool does_without(std::size_t guess, Chosen others);
    Terms probes_for(std::size_t rule, const Tasks& tasks);

    const Holes& holes_;
    Budget& budget_;
    Grounder& grounder_;
    std::vector<Guess> guesses_;
    std::vector<Rule> rules_;
    std::vector<std::unordered_map<Term, Reason>> reasons_; // for each rule, by a task's formula
    std::unordered_map<Term, std::unordered_map<std::size_t, Term>> instances_;
    std::map<std::size_t, Cubes> cubes_;
    Chosen solution_;
};

} // namespace uriel::engine::inference
