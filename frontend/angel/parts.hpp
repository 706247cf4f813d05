// Private to uriel: not installed.
#pragma once

#include "frontend/angel/steps.hpp"

namespace uriel::frontend::angel {

/// Reads a procedure, or a module's `initially`, after its name. What others may rest on is never
/// left in doubt: a fault in it is thrown, and one in the steps or the code is reported.
class PartReader {
public:
    /// `start` is the place of its keyword.
    PartReader(ItemContext& context, Environment local, std::string name, Place start);

    /// Reads `(val x : T; ...)`, if it stands next, without declaring them.
    engine::Parameters read_parameters();
    /// These are those that were read, if any were.
    void declare_parameters(const engine::Parameters& parameters);
    /// Reads any `decreases`, `uses`, `let` and `var`.
    void read_preamble(bool is_in_module);
    /// Reads from `decreases` to the `end`, and gives the procedure as its callers see it.
    /// `invariant` is known at its start, and `heading` has all but the specification.
    engine::Procedure read_procedure(engine::Procedure heading, logic::Term invariant);
    /// Reads steps or code for a statement that is given. It stops before any `end`.
    void read_body(const engine::Program& statement, engine::ProcedurePtr heading);
    /// For a part that is not written: the statement stays as it is.
    void leave_without_body(const engine::Program& statement, engine::ProcedurePtr heading);

    Environment& environment() { return local_; }
    [[nodiscard]] const std::vector<engine::VacuityCheck>& vacuity() const { return vacuity_; }
    /// Call it when all of the part's text has been taken.
    engine::WrittenPart finish();

private:
    engine::Program read_specification(const engine::Parameters& parameters);
    void check_results(const engine::Program& statement, const engine::Parameters& parameters,
                       Place place) const;
    engine::Program with_itself(const engine::Procedure& procedure, engine::Program statement,
                                bool by_steps);
    engine::Program read_triple(engine::Procedure& procedure, logic::Term invariant);
    Node read_code(std::string_view closer);
    void take_code(const engine::Program& statement, const Node& code);
    void read_steps(const engine::Program& statement);

    ItemContext& context_;
    Parser& parser_;
    Environment local_;
    engine::WrittenPart part_;
    std::vector<engine::VacuityCheck> vacuity_;
    std::shared_ptr<engine::Development> development_;
    Node parameters_;
    Node measure_;
    std::vector<Node> locals_; // `var` lines, as blocks that still lack their bodies
};

} // namespace uriel::frontend::angel
