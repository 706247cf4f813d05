// Private to uriel: not installed.
#pragma once

#include "engine/semantics/interpreter/interpreter.hpp"

#include <map>
#include <optional>
#include <set>

namespace uriel::engine::semantics {

using LazyState = std::function<logic::Valuation()>;

/// The statements of the code by the numbers that a `Watcher` is told, in the names of its states.
std::map<std::size_t, Program> numbered_statements(const Program& code, const Scope& scope);

/// Which guards the runs so far have found true, and how near they came to the others.
class Coverage {
public:
    Coverage(const Program& code, const Scope& scope);

    void observe(std::size_t statement, Moment moment, const LazyState& state);
    /// Nothing unless the runs since the last call took a new branch, came nearer to one, or turned
    /// a loop far more often. Else by how much a branch was missed, or 1.
    std::optional<logic::Number> take_progress();
    /// For each guard that no run has found true, though one tested it.
    [[nodiscard]] std::vector<std::string> notes() const;

private:
    struct Guard {
        logic::Term test;
        std::optional<logic::Number> nearest; // 0 once it is taken
    };
    struct Branching {
        int line = 0;
        std::vector<Guard> guards;
        std::size_t visits = 0;
        std::size_t most_visits = 0;
    };

    std::map<std::size_t, Branching> branchings_;
    std::optional<logic::Number> progress_;
};

} // namespace uriel::engine::semantics
