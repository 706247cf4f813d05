// The schedule for the obligations of programs and lemmas.
#include "logic/data/measures.hpp"
#include "logic/terms/substitute.hpp"
#include "obligations/counterexamples/model_finder.hpp"
#include "obligations/strategy/schedule.hpp"
#include "obligations/strategy/strategies.hpp"

#include <algorithm>
#include <array>

namespace uriel::obligations {

using namespace logic;

namespace {

/// The lemmas and axioms that a subgoal is given. A proof should depend on as little as it can.
enum class Help : std::uint8_t {
    None,
    Proved,     ///< the axioms, and the lemmas that are proved
    Discovered, ///< those, and lemmas that are guessed and proved on the spot
    Unproved,   ///< the user's lemmas, proved or not
};
constexpr std::size_t kinds_of_help = 4;

/// The goal split into its conjuncts, for proof and for refutation. The two differ when the user
/// has asked for an induction, whose hypothesis no counterexample need meet.
struct Splitting {
    explicit Splitting(const Request& request)
        : reduction(request.sequent), as_written(Rules::split(request.sequent)) {
        if (const std::optional<Term>& measure = request.problem->induction;
            measure && is_measure(measure->type())) {
            inductive = reduction.then(Rules::induction(reduction.open(), *measure));
            by_induction = Rules::split(reduction.open());
        }
    }

    [[nodiscard]] const kernel::Inference& for_proof() const {
        return by_induction ? *by_induction : as_written;
    }

    Reduction reduction;
    kernel::Inference as_written;
    std::optional<kernel::Inference> by_induction;
    Terms inductive;
};

class Conjunct : public Subgoal {
public:
    Conjunct(const Request& request, Session& session, const Splitting& splitting,
             std::size_t position)
        : request_(&request), session_(&session), splitting_(&splitting), position_(position) {
        // Most conjuncts of an invariant stand among its hypotheses, once `x0` is `x`.
        if (sequent().assumes(sequent().goal)) {
            theorem = Rules::assume(sequent());
        }
    }

    /// A proof that depends on an unproved lemma, kept while a better one is sought.
    std::optional<Theorem> fallback;

    [[nodiscard]] const kernel::Sequent& sequent() const {
        return splitting_->for_proof().premises().at(position_);
    }
    [[nodiscard]] double seconds() const { return session_->seconds(); }
    /// The most help that is on offer without a search for more.
    [[nodiscard]] Help usual() const {
        return statements_for(Help::Proved).empty() ? Help::None : Help::Proved;
    }

    void rounds(Help help, int last) {
        prove(help, [&](Rounds& goal) { return goal.by_rounds(last); });
    }
    void portfolio(Help help, double effort) {
        constexpr double most_effort = 1e6;
        prove(help, [&](Rounds& goal) {
            return goal.by_portfolio(
                static_cast<std::uint32_t>(std::clamp(effort, 1.0, most_effort)));
        });
    }
    void split(Help help, int last_round) {
        prove(help, [&](Rounds& goal) { return prove_by_cases(goal, last_round, 3); });
    }
    void compare_extrema(Help help, int last_round, std::uint32_t effort) {
        const auto method = [&](Rounds& part) {
            const std::optional<Theorem> found = part.by_rounds(last_round);
            return found || effort == 0 ? found : part.by_portfolio(effort);
        };
        prove(help, [&](Rounds& goal) { return prove_by_extrema(goal, method); });
    }
    void compare_points(Help help, int last_round) {
        prove(help, [&](Rounds& goal) {
            return prove_by_points(goal, last_round, work_with(help).by_points);
        });
    }
    void induct(Help help, int last_round) {
        prove(help,
              [&](Rounds& goal) { return prove_by_induction(goal, last_round, inductions_); });
    }
    void guess_lemmas_if_called_for(int last_round) {
        if (calls_for_lemmas(sequent().goal)) {
            rounds(Help::Discovered, last_round);
        }
    }

    void try_hint() {
        if (const Finding* hint = request_->hint; hint != nullptr && hint->piece == position_) {
            countermodel = finder().by_trying(counterexample_in(
                *hint, *request_->problem, splitting_->as_written.names(position_)));
        }
    }
    void search(std::uint64_t fuel) { countermodel = finder().by_search(fuel); }
    void confirm() { countermodel = finder().by_confirming(); }
    void ask_for_model(std::uint32_t effort) { countermodel = finder().by_model(effort); }
    void unroll(int width, std::uint32_t effort) {
        countermodel = finder().by_unrolling(width, effort);
    }

    /// Of a conjunct that is not proved.
    Finding details(bool emits) {
        Finding finding{.by = countermodel ? finder().suggested_by() : "",
                        .piece = position_,
                        .inductions = inductions_,
                        .limit = limit};
        for (const Work& work : work_) {
            finding.rounds = std::max(finding.rounds, work.rounds ? work.rounds->rounds() : 0);
        }
        if (emits && work_[0].rounds && limit.empty()) {
            work_[0].rounds->emit_as_open();
        }
        return finding;
    }

private:
    struct Work {
        std::optional<Reduction> reduction;
        std::optional<Rounds> rounds; // none where that kind of help has nothing to add
        std::optional<Rounds> by_points;
    };

    void prove(Help help, const Method& method) {
        if (theorem || !limit.empty() || (fallback && help == Help::Unproved)) {
            return;
        }
        if (Work& work = work_with(help); work.rounds) {
            (help == Help::Unproved ? fallback : theorem) =
                work.reduction->conclude(method(*work.rounds));
        }
    }

    ModelFinder& finder() {
        if (!finder_) {
            finder_.emplace(*session_, kernel::Gate(splitting_->as_written, position_));
        }
        return *finder_;
    }

    [[nodiscard]] std::vector<std::size_t> statements_for(Help help) const {
        const std::vector<Problem::Statement>& statements = request_->problem->statements;
        std::vector<std::size_t> positions;
        for (std::size_t position = 0; help != Help::None && position < statements.size();
             ++position) {
            if (statements[position].stands ||
                (help == Help::Unproved && !statements[position].is_refuted)) {
                positions.push_back(position);
            }
        }
        return positions;
    }

    bool discovers_lemmas(Reduction& reduction) {
        const Problem& problem = *request_->problem;
        bool found = false;
        for (const Function* function : problem.functions) {
            if (problem.definitions.contains(function)) {
                found =
                    !discover_lemmas(*function, problem.context, reduction, *session_).empty() ||
                    found;
            }
        }
        return found;
    }

    Work& work_with(Help help) {
        Work& work = work_.at(static_cast<std::size_t>(help));
        if (work.reduction) {
            return work;
        }
        Reduction& reduction = work.reduction.emplace(sequent());
        std::vector<std::size_t> statements = statements_for(help);
        if ((help == Help::Proved && statements.empty()) ||
            (help == Help::Discovered && !discovers_lemmas(reduction)) ||
            (help == Help::Unproved && statements == statements_for(Help::Proved))) {
            return work;
        }
        Terms opened = splitting_->inductive;
        std::ranges::copy(splitting_->for_proof().names(position_), std::back_inserter(opened));
        work.rounds.emplace(*session_, Guidance{std::move(statements)}, reduction.open())
            .add_witnesses(opened);
        return work;
    }

    const Request* request_;
    Session* session_;
    const Splitting* splitting_;
    std::size_t position_;
    std::array<Work, kinds_of_help> work_;
    std::optional<ModelFinder> finder_;
    int inductions_ = 0;
};

using enum Aim;

constexpr auto glance = std::to_array<Stage<Conjunct>>({
    {"small values", Refute, [](Conjunct& it) { it.search(20'000); }},
    {"two rounds", Prove, [](Conjunct& it) { it.rounds(it.usual(), 2); }},
    {"each solver, briefly", Prove, [](Conjunct& it) { it.portfolio(it.usual(), 5); }},
});

/// `Depth::First` takes these.
constexpr std::size_t first_stages = 3;

constexpr auto full = std::to_array<Stage<Conjunct>>({
    {"the values that were hinted", Refute, [](Conjunct& it) { it.try_hint(); }},
    {"folds by their points, one round", Prove,
     [](Conjunct& it) { it.compare_points(Help::None, 1); }},
    {"one round", Prove, [](Conjunct& it) { it.rounds(Help::None, 1); }},
    {"one round, with lemmas and axioms", Prove, [](Conjunct& it) { it.rounds(Help::Proved, 1); }},
    {"small values", Refute, [](Conjunct& it) { it.search(30'000); }},
    {"one round, with unproved lemmas", Prove, [](Conjunct& it) { it.rounds(Help::Unproved, 1); }},
    {"extrema at the points that attain them", Prove,
     [](Conjunct& it) { it.compare_extrema(it.usual(), 2, 0); }},
    {"folds by their points", Prove, [](Conjunct& it) { it.compare_points(it.usual(), 4); }},
    {"two rounds", Prove, [](Conjunct& it) { it.rounds(it.usual(), 2); }},
    {"guessed lemmas, one round", Prove, [](Conjunct& it) { it.guess_lemmas_if_called_for(1); }},
    {"three rounds", Prove, [](Conjunct& it) { it.rounds(it.usual(), 3); }},
    {"more values", Refute, [](Conjunct& it) { it.search(300'000); }},
    {"guessed lemmas, where called for", Prove,
     [](Conjunct& it) { it.guess_lemmas_if_called_for(3); }},
    {"values that a solver must confirm", Refute, [](Conjunct& it) { it.confirm(); }},
    {"a solver's model", Refute, [](Conjunct& it) { it.ask_for_model(30); }},
    {"a model with short ranges written out", Refute, [](Conjunct& it) { it.unroll(3, 60); }},
    {"cases", Prove, [](Conjunct& it) { it.split(it.usual(), 3); }},
    {"induction", Prove, [](Conjunct& it) { it.induct(it.usual(), 2); }},
    {"each solver", Prove, [](Conjunct& it) { it.portfolio(it.usual(), 60); }},
    {"extrema, with each solver", Prove,
     [](Conjunct& it) { it.compare_extrema(it.usual(), 3, 30); }},
    {"folds by their points, five rounds", Prove,
     [](Conjunct& it) { it.compare_points(it.usual(), 5); }},
    {"guessed lemmas", Prove, [](Conjunct& it) { it.rounds(Help::Discovered, 3); }},
    {"five rounds", Prove, [](Conjunct& it) { it.rounds(it.usual(), 5); }},
    {"three rounds, with no lemma", Prove, [](Conjunct& it) { it.rounds(Help::None, 3); }},
    {"three rounds, with unproved lemmas", Prove,
     [](Conjunct& it) { it.rounds(Help::Unproved, 3); }},
    {"a model with longer ranges written out", Refute, [](Conjunct& it) { it.unroll(6, 300); }},
    {"cases, five rounds", Prove, [](Conjunct& it) { it.split(it.usual(), 5); }},
    {"induction, four rounds", Prove, [](Conjunct& it) { it.induct(it.usual(), 4); }},
    {"induction, with guessed lemmas", Prove, [](Conjunct& it) { it.induct(Help::Discovered, 3); }},
    {"each solver, with unproved lemmas", Prove,
     [](Conjunct& it) { it.portfolio(Help::Unproved, 60); }},
    {"many values", Refute, [](Conjunct& it) { it.search(3'000'000); }},
    {"each solver, for the time that is left", Prove,
     [](Conjunct& it) { it.portfolio(it.usual(), it.fallback ? 1 : it.seconds() * 60); }},
});

std::span<const Stage<Conjunct>> stages_for(Depth depth) {
    if (depth == Depth::Glance) {
        return glance;
    }
    return std::span(full).first(depth == Depth::First ? first_stages : full.size());
}

} // namespace

Decision decide_problem(const Request& request, Session& session) {
    const Splitting splitting(request);
    std::list<Conjunct> conjuncts;
    while (conjuncts.size() < splitting.for_proof().premises().size()) {
        conjuncts.emplace_back(request, session, splitting, conjuncts.size());
    }
    if (Conjunct* refuted = run_schedule(stages_for(request.depth), conjuncts, request, session)) {
        return {.countermodel = refuted->countermodel, .details = refuted->details(true)};
    }
    std::vector<Theorem> proofs;
    for (Conjunct& conjunct : conjuncts) {
        if (!conjunct.theorem && !conjunct.fallback) {
            return {.details = conjunct.details(request.depth == Depth::Full)};
        }
        proofs.push_back(conjunct.theorem ? *conjunct.theorem : *conjunct.fallback);
    }
    return {.theorem = splitting.reduction.conclude(splitting.for_proof().conclude(proofs))};
}

} // namespace uriel::obligations
