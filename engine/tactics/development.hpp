#pragma once

#include "engine/items/item.hpp"
#include "engine/laws/refinement.hpp"
#include "engine/syntax/names.hpp"
#include "engine/tactics/outcomes.hpp"

#include <memory>
#include <string>
#include <vector>

namespace uriel::engine {

/// A step's `at`.
struct Focus {
    enum class On : std::uint8_t { Leftmost, Specification, Program, Procedure };
    On on = On::Leftmost;
    std::size_t number = 0; ///< of a specification, from 1
    std::string name;       ///< of a procedure
};

struct Let {
    syntax::Node name; ///< with any parameters as its child
    syntax::Node value;
};

struct WrittenStep {
    std::vector<Let> lets; ///< those that stand just before it
    std::string label;
    Focus focus;
    syntax::Node tactic;
    syntax::Place place;
    std::string first_line;
    std::string text;   ///< of the tactic, as written
    syntax::Node proof; ///< `Absent` when it has none
};

/// A development that has been read and checked.
struct Development {
    std::string name;
    syntax::Place place; ///< to the end of its `end`
    syntax::Names names;
    Scope scope;
    Program specification;
    std::vector<WrittenStep> steps;
    std::vector<VacuityCheck> vacuity;
    std::shared_ptr<const void> storage; ///< of what its places and names point to
    Search search;
};

/// What a step did. Its record points into the development. Of a step that failed, `after` is
/// `before`.
struct DerivedStep {
    Scope scope; ///< of the focus
    Program before;
    Program after;
    Program whole;               ///< the program after the step, if `DeriveOptions::whole_programs`
    std::size_t open_before = 0; ///< how many open specifications stand left of the focus
    std::vector<LawUse> uses;
    tactics::Record record;
};

struct OpenSpecification {
    Program statement;
    Scope scope;
};

struct Derived {
    Item item;
    /// If `DeriveOptions::steps`, one for each step that was not skipped.
    std::vector<DerivedStep> steps;
    /// After the last step taken, and not yet `collected`.
    Program program;
    /// With the `let`s between the steps: what a further step would see.
    syntax::Names names;
};

struct DeriveOptions {
    bool steps = false;
    bool whole_programs = false;
    bool trace = false;
    std::uint64_t fuel = tactics::default_fuel; ///< for each step
};

/// Takes the steps. The prover is asked only by `proved`. Call it on a deep stack.
Derived derive(const Development& development, obligations::Prover& prover,
               const DeriveOptions& options = {});

/// From left to right, as `at N` counts them.
std::vector<OpenSpecification> open_specifications(const Program& program, const Scope& scope);

} // namespace uriel::engine
