// Private to uriel: not installed.
#pragma once

#include "obligations/dispatch/session.hpp"
#include "obligations/kernel/theorem.hpp"

namespace uriel::obligations {

/// Applies the steps of a trace to a sequent, through the kernel's rules and with no search. It is
/// not trusted: whatever it does, a theorem comes only from those rules.
class Replay {
public:
    /// With `asks_both`, each leaf goes to both solvers, and cvc5 checks its own proofs.
    Replay(Session& session, bool asks_both) : session_(&session), asks_both_(asks_both) {}

    /// Throws `kernel::Refused`, or what building a term throws, when the trace is no proof.
    kernel::Theorem prove(const kernel::Sequent& sequent, const kernel::Trace& trace);

    /// A sentence for each leaf that only one solver confirmed.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

private:
    using Ask =
        std::function<std::optional<kernel::Theorem>(std::span<const smt::Attempt>, smt::Answer&)>;

    kernel::Theorem solve(const kernel::Sequent& sequent, const kernel::Trace& trace);
    kernel::Theorem solve_sets(const kernel::Sequent& sequent, const kernel::Trace& trace);
    kernel::Theorem solve_ground(const kernel::Sequent& sequent, const kernel::Trace& trace);
    kernel::Theorem ask(std::int64_t method, std::int64_t effort, const Ask& close);

    Session* session_;
    bool asks_both_;
    int leaves_ = 0;
    std::vector<std::string> warnings_;
};

} // namespace uriel::obligations
