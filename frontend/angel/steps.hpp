// Private to uriel: not installed.
#pragma once

#include "engine/modules/written.hpp"
#include "engine/tactics/checker.hpp"
#include "frontend/angel/items.hpp"

// What developments, triples, procedures and modules have in common.
namespace uriel::frontend::angel {

/// Reads the steps of a development, and the `let`s between them.
class StepReader {
public:
    StepReader(ItemContext& context, engine::Development& development);

    /// Gives the development its names and scope, unless it has them. `checked` is what the steps
    /// are checked in before they are taken.
    void start(const Environment& local, const Environment& checked);
    [[nodiscard]] bool has_started() const { return checker_.has_value(); }
    /// Once it has started.
    engine::tactics::Checker& checker() { return *checker_; }
    /// Whether some line could not be read.
    [[nodiscard]] bool is_damaged() const { return damaged_; }

    [[nodiscard]] bool at_step() const { return parser_.at("step") || parser_.at("let"); }
    [[nodiscard]] bool at_next_item() const;
    void read_step_or_let();
    /// Reads one line in this way. After an error it goes on at the next.
    void read_line(const std::function<void()>& read);

private:
    [[nodiscard]] bool at_line() const;
    [[nodiscard]] bool at_inner_end() const;
    void read_let();
    engine::Focus read_focus();
    void read_step();

    ItemContext& context_;
    Parser& parser_;
    engine::Development& development_;
    std::optional<engine::tactics::Checker> checker_;
    std::vector<engine::Let> lets_;
    bool damaged_ = false;
    bool checks_; // a test checks the standard library, so that each run need not
};

/// The warning that is due if the statement's precondition cannot hold, in place of the others.
void check_precondition(std::vector<engine::VacuityCheck>& vacuity,
                        const engine::Program& statement, const engine::Scope& scope);

/// Reads `spec` and its program into the development, and starts the steps.
void read_specification(ItemContext& context, StepReader& steps, const Environment& local,
                        engine::Development& development);
engine::Task development_task(const std::shared_ptr<const engine::Development>& development,
                              const SourcePtr& source);

// Neither of these has what the item owes for the modules that it uses.

engine::PartDeriver deriver_of(const std::shared_ptr<const engine::Development>& development,
                               const SourcePtr& source);
/// `written` is the text of the triple's code, which was read in `local`.
engine::PartDeriver deriver_of(ItemContext& context, const engine::Item& outline,
                               const engine::semantics::Contract& triple, const Environment& local,
                               const Node& written);

/// Throws `CannotRun` if one of its steps failed.
void require_steps_taken(const engine::Item& item);

} // namespace uriel::frontend::angel
