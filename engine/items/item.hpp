#pragma once

#include "engine/items/holes.hpp"
#include "engine/items/recorded.hpp"
#include "obligations/model/obligation.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// What every part of the engine hands on: an item's steps and what they owe, not yet decided.
namespace uriel::engine {

struct Owed {
    obligations::ObligationPtr obligation;
    std::string law;    ///< the law or rule that raised it, if any
    std::string kind;   ///< what it is for, in plain words: "the variant decreases"
    int line = 0;       ///< of a line of a written proof; else 0
    std::string source; ///< that line, as the user wrote it
    /// Where `obligation` goes by a written proof: the same claim without it.
    obligations::ObligationPtr unaided;
    Recorded recorded = Recorded::Nothing;
    /// Tries to refute it at a state that a run of the code reaches; may be null.
    std::shared_ptr<const std::function<obligations::Verdict(obligations::Prover&)>> in_a_run;
};

struct Abbreviations;
struct WrittenProof;

enum class Progress : std::uint8_t { Taken, Failed, Skipped };

/// A step of a development, a part of a triple, a Lucid assertion, a B goal.
struct Step {
    std::string label;
    int line = 0;
    std::string source; ///< the step's first line, as the user wrote it
    Progress progress = Progress::Taken;
    std::vector<std::string> failure;   ///< why it failed, a line each
    std::optional<std::size_t> refines; ///< the earlier step that left what this one works on
    std::vector<Owed> owes;
    std::string tactic; ///< the step's whole text
    std::string before; ///< the part of the program that it refined, as printed
    std::string after;  ///< what took its place
    std::shared_ptr<const WrittenProof> proof; ///< null when it has none
    std::shared_ptr<const Abbreviations> lets; ///< in force there; null when there are none
};

/// Assumptions that deserve a warning when they cannot hold.
struct VacuityCheck {
    obligations::Obligation assumptions;
    std::string warning;
};

/// A fault of the input that shows only when the steps are taken.
struct InputError {
    std::string file;
    int line = 1;
    int column = 1;
    std::string message;
    std::string source_line;
};

struct Correctness;

struct Item {
    std::string file;
    std::string kind; ///< "development", "function", "lemma", "triple", "lucid", "rule", ...
    std::string name;
    int line = 0;
    std::vector<Step> steps;
    std::string program;                   ///< as it stands after the last step taken
    std::optional<std::string> incomplete; ///< why the program is not yet code
    std::vector<std::string> warnings;
    std::vector<VacuityCheck> vacuity;
    std::vector<InputError> errors;
    /// A development is verified only from this.
    std::shared_ptr<const Correctness> correctness;
    /// The text states no claim. Any other item with neither steps nor `correctness` is unproved.
    bool claims_nothing = false;
    /// Each `?`, missing loop annotation and `auto` that its steps met, filled or not.
    std::vector<Hole> holes;
    /// Looks for what would mend a refuted invariant, and gives a note for each loop.
    std::function<std::vector<std::string>(obligations::Prover&)> mend;
};

class Executable;

/// An item that has been read and checked, and whose steps are still to be taken. `derive` owns all
/// that it needs, runs on any thread, and throws only `logic::LimitExceeded`.
struct Task {
    std::string name;
    int line = 0;
    std::function<Item(obligations::Prover&)> derive;
    /// Empty for an item with nothing to run. The prover outlives the result. Throws `CannotRun`.
    std::function<std::unique_ptr<Executable>(obligations::Prover&)> executable;
    std::string imported_from; ///< empty for an item of the loaded file itself
    /// How many steps the item will have, if none depends on another, so that shards can share
    /// them.
    std::size_t independent_steps = 0;
};

} // namespace uriel::engine
