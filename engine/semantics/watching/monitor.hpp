// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "engine/semantics/watching/coverage.hpp"
#include "obligations/canonical/pieces.hpp"

namespace uriel::engine::semantics {

/// A claim, and values from a run that make it false.
struct BrokenClaim {
    Fault fault;
    obligations::ObligationPtr obligation; ///< null for an annotation
    obligations::Piece piece;
    logic::Valuation values;
};

/// Checks, in the states that a run goes through, what is claimed of them: the code's invariants,
/// variants and assertions, and what the steps of its derivation owe. A step's obligation says that
/// a mid-condition or an invariant is established, or that a variant falls.
class Monitor {
public:
    Monitor(const Program& code, const Scope& scope, const std::vector<Step>& steps, bool must_end);

    void start(const logic::Valuation& input);
    void observe(std::size_t statement, Moment moment, const LazyState& state);
    void finish(const logic::Valuation& output);

    /// The first claim that the run has broken.
    [[nodiscard]] const std::optional<BrokenClaim>& broken() const { return broken_; }

private:
    struct Claim {
        int line = 0;
        std::string failure; // "the invariant is false"
        obligations::Piece piece;
        obligations::ObligationPtr obligation;
    };
    struct Place {
        std::vector<Claim> at_start;
        std::optional<logic::Term> variant;
        std::optional<logic::Value> variant_at_head;
        int line = 0;
        bool is_loop = false;
        std::size_t visits = 0;
    };

    void add_annotations(const Program& statement, bool must_end, Place& place);
    void add_obligations(const Step& step);
    void check(const std::vector<Claim>& claims, const logic::Valuation& state);
    void check_variant(const Place& place, const logic::Valuation& state);
    std::optional<logic::Value> evaluate(logic::Term term, const logic::Valuation& state);

    std::map<std::size_t, Place> places_;
    std::vector<Claim> unplaced_; // of steps that left no statement
    logic::Valuation initials_;
    std::uint64_t fuel_ = 0;
    std::optional<BrokenClaim> broken_;
};

} // namespace uriel::engine::semantics
