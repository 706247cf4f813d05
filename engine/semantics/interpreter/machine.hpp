#pragma once

#include "engine/semantics/interpreter/calculator.hpp"

#include <compare>
#include <optional>
#include <vector>

namespace uriel::engine::semantics {

/// All that the rest of a run depends on.
struct Configuration {
    std::size_t at = 0;
    Cells cells;
    Cells saved; ///< what the blocks and calls under way will restore
    std::vector<std::size_t> calls;
    std::optional<logic::Value> member; ///< that `:in` has taken, and has yet to store

    /// Roughly how many values it holds.
    [[nodiscard]] std::size_t weight() const;
    bool operator==(const Configuration& other) const = default;
    std::strong_ordering operator<=>(const Configuration& other) const = default;
};

/// Where a run may go on in several ways: at guards, at the start of a local, or at `:in`.
struct Choice {
    std::vector<std::size_t> guards;
    Slot local = 0;
    std::vector<logic::Value> values;
    bool is_of_members = false; ///< the values are all those of a set, and no local starts

    [[nodiscard]] std::size_t size() const { return guards.size() + values.size(); }
};

/// Takes the steps of a listing.
class Machine {
public:
    Machine(const Listing& listing, const logic::Valuation& initial, const RunOptions& options);

    [[nodiscard]] Configuration start() const;
    /// Runs to the next choice, or to the end. Throws `Stopped`.
    std::optional<Choice> advance(Configuration& run);
    void take(Configuration& run, const Choice& choice, std::size_t which);
    /// What comes next is no continuation of what came before.
    void switch_runs() { cycle_ = {}; }
    [[nodiscard]] logic::Valuation state_of(const Configuration& run) const;
    [[nodiscard]] int line_of(const Configuration& run) const;
    Calculator& calculator() { return calculator_; }

private:
    std::optional<Choice> steps(Configuration& run);
    Choice start_of(const Target& local);
    /// How many of `positions_` and `keys_` the earlier targets have taken.
    struct Cursor {
        std::size_t position = 0;
        std::size_t key = 0;
    };

    Choice members_of(const Instruction& instruction);
    void assign(Configuration& run, const Instruction& instruction);
    void assign_simply(Configuration& run, const Instruction& instruction);
    /// Stores `values_`.
    void finish_assignment(Configuration& run, const Instruction& instruction);
    void locate(const Configuration& run, const Target& target);
    void store(Configuration& run, const Target& target, logic::Value value, Cursor& cursor);
    void store_within(logic::Value& whole, const Target& target, std::size_t step,
                      logic::Value& value, Cursor& cursor);
    [[nodiscard]] std::string place_name(const Target& target, Cursor cursor) const;
    bool branch(Configuration& run, const Instruction& instruction);
    void enter_body(Configuration& run, const Instruction& instruction, std::size_t guard);
    void enter(Configuration& run, const Instruction& instruction);
    void leave(Configuration& run, const Instruction& instruction);
    void call(Configuration& run, const Instruction& instruction);
    void look_for_cycle(const Configuration& run);
    void tell_watcher(const Configuration& run, const Instruction& instruction) const;
    void report(const Instruction& instruction, std::string_view rule, std::string text,
                std::vector<obligations::NamedValue> changes = {}) const;

    /// Brent's search, on every `stride`th turn of a loop so that it costs next to nothing.
    struct CycleSearch {
        Configuration landmark;
        std::size_t stride = 16;
        std::size_t turns = 0;
        std::size_t looks = 0;
        std::size_t patience = 1;
    };

    const Listing* listing_;
    const logic::Valuation* initial_;
    const RunOptions* options_;
    Calculator calculator_;
    CycleSearch cycle_;
    std::size_t depth_ = 0; // of the current procedure's body in the derivation
    // Kept between steps only to spare allocations.
    std::vector<logic::Value> values_;
    std::vector<std::size_t> positions_;
    std::vector<logic::Value> keys_;
    std::vector<std::size_t> enabled_;
};

} // namespace uriel::engine::semantics
