// The schedule for B's sequents, which have many hypotheses and no recursion.
#include "obligations/canonical/pieces.hpp"
#include "obligations/sets/counterexamples/set_refuter.hpp"
#include "obligations/sets/notes.hpp"
#include "obligations/sets/strategy/inductions.hpp"
#include "obligations/sets/strategy/set_case.hpp"
#include "obligations/strategy/schedule.hpp"

#include <algorithm>

namespace uriel::obligations {
namespace sets {
namespace {

using enum smt::Method;
using enum Aim;
using Functions = Premises::Functions;

constexpr std::size_t most_cases_taken_singly = 16;
constexpr int everything = Relevance::any_distance;

/// Settles nearly all goals that can be.
Round nearest() {
    return {2, 30, Detail::Usual, {{Z3Matching, 30}, {Z3Models, 30}}};
}

Round selected(int which = Relevance::own) {
    return {.distance = which,
            .most_premises = 80,
            .detail = Detail::Usual,
            .attempts = {{Z3Matching, 20}},
            .hides_inner_spaces = true};
}

/// The goal in one round, and in one piece.
std::optional<Theorem> as_a_whole(const kernel::Sequent& sequent, const Round& round,
                                  obligations::Session& session) {
    Reduction reduction(sequent);
    reduction.then(Rules::split(sequent, false));
    return reduction.conclude(
        SetCase(reduction.open(), Functions::Replaced).attempt(round, session));
}

/// The goal split into its cases: as written, for refutation, and with types for its carrier sets,
/// where it can have them, for proof.
struct Splitting {
    explicit Splitting(const kernel::Sequent& sequent)
        : reduction(sequent), as_written(Rules::split(sequent)) {
        if (std::optional<kernel::Inference> sorts = kernel::SetRules::sorts(sequent)) {
            if (kernel::Inference cases = Rules::split(sorts->premise());
                cases.premises().size() == as_written.premises().size()) {
                reduction.then(std::move(*sorts));
                sorted = std::move(cases);
            }
        }
    }

    [[nodiscard]] const kernel::Inference& for_proof() const {
        return sorted ? *sorted : as_written;
    }

    Reduction reduction;
    kernel::Inference as_written;
    std::optional<kernel::Inference> sorted;
};

class Conjunct : public Subgoal {
public:
    Conjunct(obligations::Session& session, const Splitting& splitting, std::size_t position,
             b::Dialect dialect)
        : session_(&session), splitting_(&splitting), position_(position), dialect_(dialect) {}

    void attempt(const Round& round) { theorem = work().attempt(round, *session_); }
    void exhaust(bool early) { theorem = work().exhaust(early, *session_); }
    void split() { work().split(); }
    bool is_crowded() { return work().is_crowded(); }

    /// A gluing invariant defines a function that has a type of its own, which may be all that the
    /// goal needs of it.
    void attempt_with_functions_named(std::initializer_list<Round> rounds) {
        SetCase named(sequent(), Functions::Named);
        if (named.defined() == work().defined()) {
            return;
        }
        named.split();
        for (const Round& round : rounds) {
            theorem = theorem ? theorem : named.attempt(round, *session_);
        }
    }

    void attempt_by(std::optional<Theorem> (*strategy)(const kernel::Sequent&, const Closer&)) {
        const auto briefly = [this](const kernel::Sequent& part) -> std::optional<Theorem> {
            if (session_->is_over()) {
                return std::nullopt;
            }
            SetCase work(part, Functions::Replaced);
            const std::optional<Theorem> found = work.attempt(nearest(), *session_);
            return found ? found
                         : work.attempt({2, 30, Detail::Thorough, {{Z3Matching, 40}}}, *session_);
        };
        theorem = strategy(sequent(), [&](const kernel::Sequent& premise) {
            return by_premises(Rules::split(premise), briefly);
        });
    }

    void search(std::int64_t steps, Reach reach) {
        // With many large functions, later stages must still have some time. What is proved of the
        // functions is remembered, so the next goal gets further.
        const double reserve = reach == Reach::LargeFunctions ? session_->seconds_left() / 2 : 0;
        const auto must_stop = [this, reserve] {
            return session_->is_over() || session_->seconds_left() < reserve;
        };
        const auto prove = [this](const kernel::Sequent& condition) {
            return by_premises(Rules::split(condition), [&](const kernel::Sequent& premise) {
                return SetCase(premise, Functions::Replaced).attempt(nearest(), *session_);
            });
        };
        countermodel =
            refute(splitting_->as_written, position_,
                   {.search = {.steps = steps, .hints = work().hints(), .must_stop = must_stop},
                    .reach = reach,
                    .prove = prove,
                    .as_written = as_written().opened,
                    .dialect = dialect_},
                   details_);
    }

    /// Of a conjunct that is not proved.
    Finding details() {
        const bool is_part = splitting_->as_written.premises().size() > 1;
        details_.conjunct = is_part ? b::to_text(as_written().goal, dialect_) : "";
        if (countermodel && mentions_identity()) {
            // The counterexample may rest on a reading that Atelier B's files leave open.
            details_.notes = {"`closure(r)` and `iterate(r, 0)` are read as holding the identity "
                              "on the type of `r`"};
        } else if (!countermodel && details_.notes.empty()) {
            details_.notes = {!limit.empty()        ? limit
                              : session_->is_over() ? std::string(notes::out_of_time)
                              : dialect_ == b::Dialect::B
                                  ? "neither a proof nor a counterexample was found; an assertion "
                                    "in the model or a rule (--rules) may help"
                                  : "neither a proof nor a counterexample was found; a theorem in "
                                    "the model may help"};
        }
        return details_;
    }

private:
    [[nodiscard]] const kernel::Sequent& sequent() const {
        return splitting_->for_proof().premises().at(position_);
    }

    [[nodiscard]] bool mentions_identity() const {
        Terms formulas = sequent().hypotheses();
        formulas.push_back(sequent().goal);
        return logic::find_subterm(
                   formulas,
                   [](Term part) { return is(part, SetOp::Closure) || is(part, SetOp::Iterate); })
            .has_value();
    }

    /// With its variables under the names that the file gave them.
    [[nodiscard]] Piece as_written() const {
        const auto own_name = [](const logic::Binding& binding, const Terms&) {
            return logic::fresh_variable(binding.name, binding.type);
        };
        return obligations::split(splitting_->as_written.conclusion().goal, own_name).at(position_);
    }

    SetCase& work() {
        if (!work_) {
            work_.emplace(sequent(), Functions::Replaced);
        }
        return *work_;
    }

    obligations::Session* session_;
    const Splitting* splitting_;
    std::size_t position_;
    b::Dialect dialect_;
    std::optional<SetCase> work_;
    Finding details_;
};

constexpr auto glance = std::to_array<Stage<Conjunct>>({
    {"all hypotheses, briefly", Prove,
     [](Conjunct& it) { it.attempt({everything, 300, Detail::Usual, {{Z3Matching, 15}}}); }},
});

constexpr auto full = std::to_array<Stage<Conjunct>>({
    {"long tables, by evaluation", Prove, [](Conjunct& it) { it.exhaust(true); }},
    {"in a crowd, the goal's own hypotheses and their types", Prove,
     [](Conjunct& it) {
         if (it.is_crowded()) {
             it.attempt(selected());
         }
     }},
    {"the same, with the laws of their functions", Prove,
     [](Conjunct& it) {
         if (it.is_crowded()) {
             it.attempt(selected(Relevance::own_with_laws));
         }
     }},
    {"the nearest hypotheses", Prove, [](Conjunct& it) { it.attempt(nearest()); }},
    {"small values", Refute, [](Conjunct& it) { it.search(60'000, Reach::Evaluator); }},
    {"all values, by evaluation", Prove, [](Conjunct& it) { it.exhaust(false); }},
    {"each way to fail, on its own from here on", Prove, [](Conjunct& it) { it.split(); }},
    {"only the types of the goal's names", Prove,
     [](Conjunct& it) {
         it.attempt({Relevance::typing, 30, Detail::Usual, {{Z3Matching, 30}, {Z3Models, 30}}});
     }},
    {"the goal's own hypotheses and their types", Prove, [](Conjunct& it) { it.attempt(selected()); }},
    {"farther hypotheses", Prove,
     [](Conjunct& it) { it.attempt({4, 120, Detail::Usual, {{Z3Matching, 40}}}); }},
    {"functions under their own names", Prove,
     [](Conjunct& it) {
         it.attempt_with_functions_named(
             {{Relevance::typing, 30, Detail::Usual, {{Z3Matching, 30}}},
              {Relevance::uncounted, 30, Detail::Usual, {{Z3Matching, 40}, {Z3Models, 40}}},
              {2, 30, Detail::Thorough, {{Z3Matching, 40}}}});
     }},
    {"the goal's names, without counting", Prove,
     [](Conjunct& it) {
         it.attempt({Relevance::uncounted, 30, Detail::Usual, {{Z3Matching, 40}, {Z3Models, 60}}});
     }},
    {"values, with formulas for large functions", Refute,
     [](Conjunct& it) { it.search(120'000, Reach::LargeFunctions); }},
    {"the goal's names, with all lemmas", Prove,
     [](Conjunct& it) {
         it.attempt({Relevance::focused, 30, Detail::Thorough, {{Z3Matching, 40}, {Z3Models, 60}}});
     }},
    {"the nearest, with all lemmas", Prove,
     [](Conjunct& it) {
         it.attempt({2, 30, Detail::Thorough, {{Z3Matching, 40}, {Z3Models, 60}}});
     }},
    {"all hypotheses", Prove,
     [](Conjunct& it) { it.attempt({everything, 600, Detail::Usual, {{Z3Matching, 90}}}); }},
    {"more values", Refute, [](Conjunct& it) { it.search(600'000, Reach::Evaluator); }},
    {"a named member of a space", Prove, [](Conjunct& it) { it.attempt_by(by_a_named_member); }},
    {"induction on a number", Prove, [](Conjunct& it) { it.attempt_by(by_induction_on_a_number); }},
    {"a least or greatest value", Prove, [](Conjunct& it) { it.attempt_by(by_extreme_values); }},
    {"induction on a finite set", Prove,
     [](Conjunct& it) { it.attempt_by(by_induction_on_a_set); }},
    {"an induction that the model states", Prove,
     [](Conjunct& it) { it.attempt_by(by_stated_induction); }},
    {"the nearest, with other solvers", Prove,
     [](Conjunct& it) {
         it.attempt({2, 30, Detail::Usual, {{Cvc5Enumerating, 150}, {Z3Simplex, 80}}});
     }},
    {"farther, with all lemmas", Prove,
     [](Conjunct& it) {
         it.attempt({4, 120, Detail::Thorough, {{Z3Matching, 100}, {Z3Models, 150}}});
     }},
    {"values that a solver must confirm", Refute,
     [](Conjunct& it) { it.search(60'000, Reach::Prover); }},
    {"very few hypotheses, at length", Prove,
     [](Conjunct& it) {
         it.attempt({1, 12, Detail::Thorough, {{Z3Default, 150}, {Cvc5Enumerating, 150}}, true});
     }},
    {"everything, for the time that is left", Prove,
     [](Conjunct& it) {
         it.attempt({everything,
                     3000,
                     Detail::Thorough,
                     {{Z3Models, 400}, {Cvc5Enumerating, 400}},
                     true,
                     1});
     }},
});

Decision decide(const Request& request, obligations::Session& session) {
    const Splitting splitting(request.sequent);
    const std::size_t count = splitting.for_proof().premises().size();
    if (count > most_cases_taken_singly) {
        if (auto theorem = splitting.reduction.conclude(
                as_a_whole(splitting.reduction.open(), nearest(), session))) {
            return {.theorem = std::move(theorem)};
        }
    }
    std::list<Conjunct> conjuncts;
    while (conjuncts.size() < count) {
        conjuncts.emplace_back(session, splitting, conjuncts.size(), request.dialect);
    }
    using Stages = std::span<const Stage<Conjunct>>;
    if (Conjunct* refuted =
            run_schedule(request.depth == Depth::Glance ? Stages(glance) : Stages(full), conjuncts,
                         request, session)) {
        return {.countermodel = refuted->countermodel, .details = refuted->details()};
    }
    std::vector<Theorem> proofs;
    for (Conjunct& conjunct : conjuncts) {
        if (!conjunct.theorem) {
            return {.details = conjunct.details()};
        }
        proofs.push_back(*conjunct.theorem);
    }
    return {.theorem = splitting.reduction.conclude(splitting.for_proof().conclude(proofs))};
}

} // namespace
} // namespace sets

Decision decide_in_set_theory(const Request& request, Session& session) {
    return sets::decide(request, session);
}

} // namespace uriel::obligations
