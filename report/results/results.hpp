#pragma once

#include "engine/items/holes.hpp"
#include "engine/items/recorded.hpp"
#include "frontend/source/source_file.hpp"
#include "obligations/model/verdict.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What every report is made from: plain data, which the JSON report holds in full. Ids are unique
// in a report, and the same in every run over the same paths.
namespace uriel::report {

/// Of a step or an item, worst first. Only a step is `Skipped`, and only an item `Incomplete`.
enum class Status : std::uint8_t { Failed, Refuted, Unproved, Skipped, Incomplete, Verified };

using obligations::Outcome;

struct ObligationResult {
    std::string id;
    std::string step; ///< its step's id
    std::string law;
    std::string kind;
    std::string formula;
    Outcome status = Outcome::Unproved; ///< `Proved` only when all that it leans on stands
    std::string by;
    bool cached = false;
    double seconds = 0;
    std::string conjunct;
    std::vector<obligations::NamedValue> counterexample;
    std::vector<std::string> notes;      ///< these name each unproved fact that it leans on
    std::vector<std::string> depends_on; ///< ids of facts
    std::vector<std::string> oracles;    ///< what its proof believed without the kernel
    int line = 0;                        ///< of a line of a written proof; else 0
    std::string source;                  ///< that line
    engine::Recorded recorded = engine::Recorded::Nothing;
};

struct StepResult {
    std::string id;
    std::string label;
    int line = 0;
    std::string source;
    Status status = Status::Unproved;
    std::vector<std::string> failure;
    std::string refines;                 ///< the id of an earlier step, or empty
    std::vector<std::string> depends_on; ///< ids of its obligations, then of the facts they use
    std::string tactic;
    std::string before; ///< the part of the program that the step refined
    std::string after;  ///< what took its place
    std::string proof;  ///< its written proof, laid out; else empty
    std::string lets;   ///< the `let`s that come into force at it, a line each
};

/// A lemma, axiom, definition or rule that an item reaches. Items of one file that reach the same
/// fact list it under the same id.
struct FactResult {
    std::string id;
    std::string kind;
    std::string name;
    std::string statement;
    Outcome status = Outcome::Unproved;
    bool trusted = false;                ///< taken with no proof
    std::vector<std::string> depends_on; ///< ids of facts, and of this item's obligations
    std::vector<std::string> oracles;    ///< those of its own proofs
};

struct ItemResult {
    std::string id;
    std::string file;
    std::string kind;
    std::string name;
    int line = 0;
    Status status = Status::Unproved;
    std::string program;
    std::string incomplete; ///< why the program is not yet code, or empty
    std::vector<std::string> warnings;
    std::vector<StepResult> steps;
    std::vector<ObligationResult> obligations; ///< in the order of their steps
    std::vector<FactResult> facts;
    /// In a shard that holds only some of the item's steps: how many it has in all.
    std::size_t total_steps = 0;
    std::vector<engine::Hole> holes;
};

/// Marks the report of one part of a run.
struct Shard {
    std::size_t index = 1; ///< from 1
    std::size_t count = 1;
    std::string inputs;                 ///< a digest of all that the whole run reads
    std::size_t total_items = 0;        ///< of the whole run; each step of a shared item counts
    std::vector<std::size_t> positions; ///< of this report's items among those
};

struct Report {
    frontend::Diagnostics errors;
    bool internal_error = false; ///< one of the errors is uriel's fault, not the input's
    std::vector<ItemResult> items;
    std::vector<std::string> notices; ///< about solvers and the cache
    std::size_t solver_queries = 0;
    double seconds = 0;
    std::optional<Shard> shard;
    bool partial = false; ///< the run was interrupted, so items may be missing or cut short
};

std::string_view to_string(Status status);
/// The worst item's status; `Verified` when there is no item. A partial report is never that.
Status worst_status(const Report& report);
/// That, or "error".
std::string_view overall_status(const Report& report);
/// "step body", or "the step at line 12" for one with no label.
std::string describe(const StepResult& step);
/// "x = 0, y = 1".
std::string to_string(const std::vector<obligations::NamedValue>& values);
/// "axiom NAME" for each fact that the item takes with no proof.
std::vector<std::string> trusted_by(const ItemResult& item);

struct StepView {
    const StepResult& step;
    std::span<const ObligationResult> owes;
};
/// Each step, with its obligations.
std::vector<StepView> steps_of(const ItemResult& item);

/// By file, line and column, and each once.
void sort_errors(frontend::Diagnostics& errors);

} // namespace uriel::report
