// The schedule for the obligations of programs and lemmas.
#include "logic/data/measures.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/counterexamples/model_finder.hpp"
#include "obligations/strategy/counting/counting.hpp"
#include "obligations/strategy/cuts/cuts.hpp"
#include "obligations/strategy/inductive/inductive.hpp"
#include "obligations/strategy/matching/matched_instances.hpp"
#include "obligations/strategy/schedule.hpp"
#include "obligations/strategy/strategies.hpp"
#include "obligations/verdicts/found_lemmas.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <ranges>
#include <utility>

namespace uriel::obligations {

using namespace logic;

namespace {

/// The lemmas and axioms that a subgoal is given. A proof should depend on as little as it can.
enum class Help : std::uint8_t {
    None,
    Axioms,
    Proved,     ///< the axioms, and the lemmas that are proved
    Discovered, ///< the usual help, and lemmas that are guessed and proved on the spot
    Carried,    ///< the usual help, and what the hypotheses say of neighbours, said of all pairs
    Unproved,   ///< the user's lemmas, proved or not
};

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
    /// Whether the usual help has the user's lemmas in it.
    bool takes_lemmas = false;
    /// Those that were found for its proof.
    Terms found_lemmas;

    [[nodiscard]] const kernel::Sequent& sequent() const {
        return splitting_->for_proof().premises().at(position_);
    }
    [[nodiscard]] double seconds() const { return session_->seconds(); }
    /// The most help that is on offer without a search for more.
    [[nodiscard]] Help usual() const {
        if (takes_lemmas) {
            return Help::Proved;
        }
        return statements_for(Help::Axioms).empty() ? Help::None : Help::Axioms;
    }
    /// That, with what can be carried from neighbours.
    Help carried() {
        return limit.empty() && work_with(Help::Carried).rounds ? Help::Carried : usual();
    }
    [[nodiscard]] std::size_t lemmas() const {
        return statements_for(Help::Proved).size() - statements_for(Help::Axioms).size();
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

    /// Of the lemmas on offer only the instances that match the goal, `at_once` lemmas at a time.
    void match_lemmas(Help offer, int last_round, std::size_t at_once = 100) {
        const std::vector<std::size_t> statements = statements_for(offer);
        const bool adds =
            statements != statements_for(offer == Help::Proved ? Help::None : Help::Proved);
        std::optional<Theorem>& result = offer == Help::Unproved ? fallback : theorem;
        if (!adds || result || !limit.empty()) {
            return;
        }
        Rounds& goal = *work_with(Help::None).rounds;
        const std::vector<LemmaUse> uses = lemma_uses(goal, statements);
        for (const auto some : uses | std::views::chunk(at_once)) {
            result =
                result ? result : prove_by_lemma_uses(goal, {some.begin(), some.end()}, last_round);
        }
    }
    /// The goal's denial, in normal form.
    Term denial() {
        return limit.empty() ? conjunction(work_with(usual()).rounds->form().negated_goal())
                             : Term();
    }
    bool has(Op op) { return denial().contains(op); }
    bool has_many_fold() {
        return has(Op::Sum) && any_subterm(denial(), [](Term part) {
                   return part.is(Op::Sum) && part.bindings().size() > 1;
               });
    }
    void in_each_case(Help help, const Method& method) {
        prove(help, [&](Rounds& goal) { return prove_each_case(goal, method, 2); });
    }
    void relate_sums() {
        if (std::exchange(has_related_[takes_lemmas ? 1 : 0], true)) {
            return;
        }
        if (!has(Op::Sum)) {
            prove(carried(), prove_by_relating_sums);
            return;
        }
        in_each_case(carried(), [&](Rounds& goal) {
            const bool is_a_case = goal.form().negated_goal() != conjuncts(denial());
            return prove_by_relating_sums(goal).or_else(
                [&] { return is_a_case ? prove_point_by_point(goal) : std::nullopt; });
        });
    }
    bool is_crowded_with_sums() {
        constexpr int many_sums = 6;
        int sums = 0;
        logic::visit(limit.empty() ? work_with(usual()).rounds->form().hypotheses() : Terms(),
                     [&](Term part) {
                         sums += part.is(Op::Sum) ? 1 : 0;
                         return part.contains(Op::Sum);
                     });
        return sums >= many_sums;
    }
    void generalise(int last_round) {
        prove(usual(),
              [&](Rounds& goal) { return prove_more_generally(goal, last_round, inductions_); });
    }
    void prove(Help help, const Method& method) {
        if (theorem || !limit.empty() || (fallback && help == Help::Unproved)) {
            return;
        }
        if (Work& work = work_with(help); work.rounds) {
            (help == Help::Unproved ? fallback : theorem) =
                work.reduction->conclude(method(*work.rounds));
        }
    }

    /// That search needs no normal form, so a formula that is too large for one does not stop it.
    bool recurses_over(inductive::Recursion kind) {
        return inductive::recursion_in(sequent(), statements_for(usual())) == kind;
    }
    void rewrite_and_induct(inductive::Recursion kind, inductive::Effort effort) {
        // The thorough search is made once, with the user's lemmas if there are any.
        const bool is_repeated =
            effort == inductive::Effort::Thorough && !takes_lemmas && lemmas() > 0;
        if (!is_repeated && recurses_over(kind)) {
            ++inductions_;
            theorem = inductive::prove(sequent(), statements_for(usual()), *session_, effort,
                                       found_lemmas);
        }
    }
    void narrow(inductive::Effort effort) {
        if (!recurses_over(inductive::Recursion::Data)) {
            return;
        }
        const kernel::Sequent& claim = splitting_->as_written.premises().at(position_);
        if (auto values = inductive::propose_counterexample(claim, *session_, effort)) {
            countermodel = finder().by_trying(std::move(*values));
        }
    }

    void try_hint() {
        if (const Finding* hint = request_->hint; hint != nullptr && hint->piece == position_) {
            countermodel = finder().by_trying(counterexample_in(
                *hint, *request_->problem, splitting_->as_written.names(position_)));
        }
    }
    void search(std::uint64_t fuel) { countermodel = finder().by_search(fuel); }
    void fill(std::uint64_t fuel) { countermodel = finder().by_filling(fuel); }
    void unroll_to_numerals(std::uint32_t effort) {
        countermodel = finder().by_unrolling_to_numerals(effort);
    }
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
        for (const Work& work : work_ | std::views::values) {
            finding.rounds = std::max(finding.rounds, work.rounds ? work.rounds->rounds() : 0);
        }
        if (Work& bare = work_[{Help::None, false}]; emits && bare.rounds && limit.empty()) {
            bare.rounds->emit_as_open();
        }
        return finding;
    }

private:
    struct Work {
        std::optional<Reduction> reduction;
        std::optional<Rounds> rounds; // none where that kind of help has nothing to add
        std::optional<Rounds> by_points;
    };

    ModelFinder& finder() {
        if (!finder_) {
            finder_.emplace(*session_, kernel::Gate(splitting_->as_written, position_));
        }
        return *finder_;
    }

    [[nodiscard]] std::vector<std::size_t> statements_for(Help help) const {
        const std::vector<Problem::Statement>& statements = request_->problem->statements;
        const bool has_lemmas = help == Help::Proved || help == Help::Unproved ||
                                (takes_lemmas && help != Help::Axioms);
        std::vector<std::size_t> positions;
        for (std::size_t position = 0; help != Help::None && position < statements.size();
             ++position) {
            if ((statements[position].stands && (has_lemmas || statements[position].is_axiom)) ||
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
        Work& work =
            work_[{help, takes_lemmas && (help == Help::Discovered || help == Help::Carried)}];
        if (work.reduction) {
            return work;
        }
        Reduction& reduction = work.reduction.emplace(sequent());
        std::vector<std::size_t> statements = statements_for(help);
        if ((help == Help::Axioms && statements.empty()) ||
            (help == Help::Proved && lemmas() == 0) ||
            (help == Help::Carried && !carry_neighbours(*work_with(usual()).rounds, reduction)) ||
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
    /// By the help, and whether that has the lemmas in it only because the pass does.
    std::map<std::pair<Help, bool>, Work> work_;
    std::optional<ModelFinder> finder_;
    int inductions_ = 0;
    std::array<bool, 2> has_related_{}; // without the lemmas, and with them
};

using enum Aim;

constexpr auto glance = std::to_array<Stage<Conjunct>>({
    {"small values", Refute, [](Conjunct& it) { it.search(20'000); }},
    {"two rounds", Prove,
     [](Conjunct& it) {
         it.takes_lemmas = it.lemmas() > 0;
         it.rounds(it.usual(), 2);
     }},
    {"each solver, briefly", Prove, [](Conjunct& it) { it.portfolio(it.usual(), 5); }},
});

/// `Depth::First` takes these.
constexpr auto first = std::to_array<Stage<Conjunct>>({
    {"the values that were hinted", Refute, [](Conjunct& it) { it.try_hint(); }},
    {"folds by their points, one round", Prove,
     [](Conjunct& it) { it.compare_points(Help::None, 1); }},
    {"one round", Prove, [](Conjunct& it) { it.rounds(Help::None, 1); }},
});

/// So few lemmas cannot much delay a proof that does not need them.
constexpr std::size_t few_lemmas = 3;

constexpr auto second = std::to_array<Stage<Conjunct>>({
    {"one round, with axioms", Prove, [](Conjunct& it) { it.rounds(Help::Axioms, 1); }},
    {"one round, with a few lemmas", Prove,
     [](Conjunct& it) { it.rounds(it.lemmas() <= few_lemmas ? Help::Proved : Help::None, 1); }},
    {"small values", Refute, [](Conjunct& it) { it.search(30'000); }},
    {"the lemmas' instances that match", Prove,
     [](Conjunct& it) { it.match_lemmas(Help::Proved, 1); }},
    {"unproved lemmas' instances that match", Prove,
     [](Conjunct& it) { it.match_lemmas(Help::Unproved, 1); }},
});

constexpr auto early = std::to_array<Stage<Conjunct>>({
    {"extrema at the points that attain them", Prove,
     [](Conjunct& it) { it.compare_extrema(it.usual(), 2, 0); }},
    {"folds by their points, two rounds", Prove,
     [](Conjunct& it) { it.compare_points(it.usual(), 2); }},
    {"folds over several variables, written out", Refute,
     [](Conjunct& it) {
         if (it.has_many_fold()) {
             it.unroll(3, 60);
         }
     }},
    {"folds over several variables, line by line", Prove,
     [](Conjunct& it) {
         if (it.has_many_fold()) {
             it.prove(it.carried(), prove_point_by_point);
         }
     }},
    {"relations between sums, where the rounds would drown in them", Prove,
     [](Conjunct& it) {
         if (it.is_crowded_with_sums()) {
             it.relate_sums();
         }
     }},
    {"two rounds", Prove, [](Conjunct& it) { it.rounds(it.usual(), 2); }},
    {"guessed lemmas, one round", Prove, [](Conjunct& it) { it.guess_lemmas_if_called_for(1); }},
    {"more values", Refute, [](Conjunct& it) { it.search(100'000); }},
    {"neighbours carried to all pairs", Prove, [](Conjunct& it) { it.rounds(Help::Carried, 2); }},
    {"a model with short sums written out", Refute,
     [](Conjunct& it) {
         if (it.has(Op::Sum)) {
             it.unroll(3, 60);
         }
     }},
    {"relations between sums", Prove, [](Conjunct& it) { it.relate_sums(); }},
    {"sums point by point", Prove,
     [](Conjunct& it) {
         if (it.has(Op::Sum) && !it.has_many_fold()) {
             it.prove(it.carried(), prove_point_by_point);
         }
     }},
    {"three rounds", Prove, [](Conjunct& it) { it.rounds(it.usual(), 3); }},
    {"folds by their points", Prove, [](Conjunct& it) { it.compare_points(it.usual(), 4); }},
});

/// For functions that recurse over datatypes, or that axioms give.
constexpr auto functional = std::to_array<Stage<Conjunct>>({
    {"data built as evaluation asks for them", Refute,
     [](Conjunct& it) { // past a limit, little else can be tried
         it.narrow(it.limit.empty() ? inductive::Effort::Brief : inductive::Effort::Thorough);
     }},
    {"rewriting and induction", Prove,
     [](Conjunct& it) {
         it.rewrite_and_induct(inductive::Recursion::Data, inductive::Effort::Brief);
     }},
});

constexpr auto along_integers = std::to_array<Stage<Conjunct>>({
    {"induction from point to point", Prove,
     [](Conjunct& it) { it.prove(it.usual(), inductive::prove_along_integers); }},
});

constexpr auto exploring = std::to_array<Stage<Conjunct>>({
    {"rewriting and induction, with laws that are explored", Prove,
     [](Conjunct& it) {
         it.rewrite_and_induct(inductive::Recursion::Data, inductive::Effort::Thorough);
     }},
    {"more data built as evaluation asks for them", Refute,
     [](Conjunct& it) { it.narrow(inductive::Effort::Thorough); }},
});

constexpr auto exploring_numbers = std::to_array<Stage<Conjunct>>({
    {"rewriting and induction over numbers", Prove,
     [](Conjunct& it) {
         it.rewrite_and_induct(inductive::Recursion::Numbers, inductive::Effort::Thorough);
     }},
});

constexpr auto with_matches = std::to_array<Stage<Conjunct>>({
    {"the lemmas' instances that match, two rounds", Prove,
     [](Conjunct& it) { it.match_lemmas(Help::Proved, 2); }},
    {"two rounds, with a few lemmas", Prove,
     [](Conjunct& it) { it.rounds(it.lemmas() <= few_lemmas ? Help::Proved : Help::None, 2); }},
});

constexpr auto middle = std::to_array<Stage<Conjunct>>({
    {"yet more values", Refute, [](Conjunct& it) { it.search(200'000); }},
    {"guessed lemmas, where called for", Prove,
     [](Conjunct& it) { it.guess_lemmas_if_called_for(3); }},
    {"a quotient from smaller quotients", Prove,
     [](Conjunct& it) {
         if (calls_for_lemmas(it.sequent().goal)) {
             it.prove(Help::Discovered, prove_divisibility);
         }
     }},
    {"values that a solver must confirm", Refute, [](Conjunct& it) { it.confirm(); }},
    {"a solver's model", Refute, [](Conjunct& it) { it.ask_for_model(30); }},
    {"a model with short ranges written out", Refute,
     [](Conjunct& it) {
         if (!it.has(Op::Sum)) {
             it.unroll(3, 60);
         }
     }},
    {"arrays built to meet their conditions", Refute, [](Conjunct& it) { it.fill(300'000); }},
    {"the hypotheses' instances that match", Prove,
     [](Conjunct& it) {
         it.prove(it.usual(), [](Rounds& goal) { return prove_by_matched_hypotheses(goal, 1); });
     }},
    {"cases", Prove, [](Conjunct& it) { it.split(it.usual(), 3); }},
    {"induction", Prove, [](Conjunct& it) { it.induct(it.usual(), 2); }},
    {"induction on data, three rounds", Prove,
     [](Conjunct& it) {
         if (it.recurses_over(inductive::Recursion::Data)) {
             it.induct(it.usual(), 3);
         }
     }},
    {"a model with ranges of four written out", Refute, [](Conjunct& it) { it.unroll(4, 100); }},
    {"witnesses", Prove,
     [](Conjunct& it) {
         if (it.has(Op::Forall)) {
             it.in_each_case(it.carried(), prove_by_witnesses);
         }
     }},
    {"induction on a stronger claim", Prove, [](Conjunct& it) { it.generalise(3); }},
    {"each solver", Prove, [](Conjunct& it) { it.portfolio(it.usual(), 60); }},
    {"neighbours carried to all pairs, three rounds", Prove,
     [](Conjunct& it) { it.rounds(Help::Carried, 3); }},
    {"the first values, and induction from there", Prove,
     [](Conjunct& it) {
         it.prove(it.usual(), [](Rounds& goal) { return prove_from_first_values(goal, 3); });
     }},
});

constexpr auto with_any_lemma = std::to_array<Stage<Conjunct>>({
    {"one round, with unproved lemmas", Prove, [](Conjunct& it) { it.rounds(Help::Unproved, 1); }},
    {"one lemma's instances that match, three rounds", Prove,
     [](Conjunct& it) { it.match_lemmas(Help::Proved, 3, 1); }},
});

constexpr auto late = std::to_array<Stage<Conjunct>>({
    {"a model as large as the numerals suggest", Refute,
     [](Conjunct& it) { it.unroll_to_numerals(100); }},
    {"extrema, with each solver", Prove,
     [](Conjunct& it) { it.compare_extrema(it.usual(), 3, 30); }},
    {"a model with longer ranges written out", Refute, [](Conjunct& it) { it.unroll(6, 300); }},
    {"folds by their points, five rounds", Prove,
     [](Conjunct& it) { it.compare_points(it.usual(), 5); }},
    {"guessed lemmas", Prove, [](Conjunct& it) { it.rounds(Help::Discovered, 3); }},
    {"five rounds", Prove, [](Conjunct& it) { it.rounds(it.usual(), 5); }},
    {"three rounds, with no axiom", Prove, [](Conjunct& it) { it.rounds(Help::None, 3); }},
    {"three rounds, with unproved lemmas", Prove,
     [](Conjunct& it) { it.rounds(Help::Unproved, 3); }},
    {"cases, five rounds", Prove, [](Conjunct& it) { it.split(it.usual(), 5); }},
    {"induction, four rounds", Prove, [](Conjunct& it) { it.induct(it.usual(), 4); }},
    {"induction, with guessed lemmas", Prove, [](Conjunct& it) { it.induct(Help::Discovered, 3); }},
    {"induction on a stronger claim, four rounds", Prove, [](Conjunct& it) { it.generalise(4); }},
    {"each solver, with unproved lemmas", Prove,
     [](Conjunct& it) { it.portfolio(Help::Unproved, it.takes_lemmas ? 1 : 60); }},
    {"many values", Refute, [](Conjunct& it) { it.search(3'000'000); }},
    {"many arrays built to meet their conditions", Refute,
     [](Conjunct& it) { it.fill(2'000'000); }},
});

constexpr auto last = std::to_array<Stage<Conjunct>>({
    {"each solver, for the time that is left", Prove,
     [](Conjunct& it) { it.portfolio(it.usual(), it.fallback ? 1 : it.seconds() * 60); }},
});

/// A run through some stages. Lemmas that a proof does not need only distract it, so each stage is
/// first taken without them, and some time later with them.
struct Pass {
    std::span<const Stage<Conjunct>> stages;
    bool takes_lemmas = false;
};

constexpr auto full = std::to_array<Pass>({{first},
                                           {second},
                                           {functional},
                                           {early},
                                           {with_matches},
                                           {functional, true},
                                           {along_integers},
                                           {middle},
                                           {with_any_lemma},
                                           {early, true},
                                           {middle, true},
                                           {exploring, true},
                                           {exploring},
                                           {late},
                                           {late, true},
                                           {exploring_numbers, true},
                                           {exploring_numbers},
                                           {last},
                                           {last, true}});

std::span<const Pass> passes_for(Depth depth) {
    static constexpr std::array at_a_glance{Pass{glance}};
    return depth == Depth::Glance ? at_a_glance
                                  : std::span(full).first(depth == Depth::First ? 1 : full.size());
}

} // namespace

Decision decide_problem(const Request& request, Session& session) {
    const Splitting splitting(request);
    std::list<Conjunct> conjuncts;
    while (conjuncts.size() < splitting.for_proof().premises().size()) {
        conjuncts.emplace_back(request, session, splitting, conjuncts.size());
    }
    Request for_proof = request;
    for_proof.seeks_counterexample = false;
    bool was_exhausted = false;
    for (const Pass& pass : passes_for(request.depth)) {
        if (conjuncts.empty() || (pass.takes_lemmas && conjuncts.front().lemmas() == 0)) {
            continue;
        }
        was_exhausted = was_exhausted || (pass.stages.data() == last.data() && !session.is_over());
        for (Conjunct& conjunct : conjuncts) {
            conjunct.takes_lemmas = pass.takes_lemmas;
        }
        if (Conjunct* refuted = run_schedule(pass.stages, conjuncts,
                                             pass.takes_lemmas ? for_proof : request, session)) {
            return {.countermodel = refuted->countermodel, .details = refuted->details(true)};
        }
    }
    std::vector<Theorem> proofs;
    Finding found;
    for (Conjunct& conjunct : conjuncts) {
        if (!conjunct.theorem && !conjunct.fallback) {
            Finding details = conjunct.details(request.depth == Depth::Full);
            details.was_exhausted = was_exhausted;
            return {.details = std::move(details)};
        }
        proofs.push_back(conjunct.theorem ? *conjunct.theorem : *conjunct.fallback);
        for (const Term lemma : conjunct.found_lemmas) {
            if (std::string note = note_of_lemma(lemma, *request.problem);
                !std::ranges::contains(found.notes, note)) {
                found.notes.push_back(std::move(note));
            }
        }
    }
    return {.theorem = splitting.reduction.conclude(splitting.for_proof().conclude(proofs)),
            .details = std::move(found)};
}

} // namespace uriel::obligations
