#pragma once

#include "obligations/model/obligation.hpp"
#include "obligations/model/options.hpp"

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace uriel::obligations {

class Decider;
class Dispatcher;
struct Request;
struct FirstOrderQuery;
struct FirstOrderAnswer;

/// Decides obligations. All members may be called from several threads at once.
class Prover {
public:
    /// Starts no process: a solver is started when the first query needs it. Throws
    /// `smt::SolverMissing` when the only solver chosen is not installed.
    explicit Prover(ProverOptions options = {});
    /// The same, with the search for proofs replaced: by a checker of certificates, for instance.
    Prover(ProverOptions options, std::unique_ptr<Decider> decider);
    Prover(const Prover&) = delete;
    Prover& operator=(const Prover&) = delete;
    ~Prover();

    /// Decided once for each pointer. A refuted lemma and an unproved definition are never used.
    Verdict prove(const ObligationPtr& obligation);
    /// As `prove`, within a share (0 to 1) of the usual budget, and not remembered.
    Verdict attempt(const Obligation& obligation, double share = 1);
    /// A quick look for a proof of a guess, which may well be false. It refutes nothing.
    Verdict glance(const Obligation& obligation);
    /// Decides them on `jobs` threads. `decided` is called under a lock, in any order.
    void prove_all(std::span<const ObligationPtr> obligations,
                   const std::function<void(std::size_t, const Verdict&)>& decided = {});

    /// For an obligation's `procedure`: a sequent in the user's own names, within a share of the
    /// budget. See `sets/sequent.hpp`.
    Verdict decide(const Request& request, double share);
    /// For an obligation's `procedure`; see `dispatch/dispatcher.hpp`.
    FirstOrderAnswer decide(const FirstOrderQuery& query);

    /// `Proved` when all that the fact owes is, and all that those proofs lean on.
    Outcome standing(const FactPtr& fact);
    /// Whether the obligation is proved and all that it leans on stands.
    bool discharges(const ObligationPtr& obligation);
    /// A quick look for a proof of `false` from the formula, the context and the axioms.
    bool is_contradictory(const Obligation& assumptions);

    /// Ends the solvers at once; whatever is undecided, now or later, is `Unproved`.
    void cancel();
    [[nodiscard]] bool is_cancelled() const;
    /// What users should hear once: a solver that is missing, crashed, hung or printed rubbish.
    [[nodiscard]] std::vector<std::string> notices() const;
    [[nodiscard]] std::size_t solver_queries() const;
    [[nodiscard]] const ProverOptions& options() const;

private:
    friend Dispatcher& dispatcher_of(Prover& prover);
    class State;
    std::unique_ptr<State> state_;
};

} // namespace uriel::obligations
