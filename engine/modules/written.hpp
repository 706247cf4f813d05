// Private to uriel: not installed.
#pragma once

#include "engine/modules/clients.hpp"
#include "engine/semantics/running/contract.hpp"
#include "engine/tactics/development.hpp"
#include "logic/text/printer.hpp"

// Procedures and modules that have been read and checked.
namespace uriel::engine {

/// A statement's steps, or its annotated code, once they are taken.
struct DerivedPart {
    Item item;
    Body body;
};
using PartDeriver = std::function<DerivedPart(obligations::Prover&)>;

/// A procedure, or a module's `initially`.
struct WrittenPart {
    std::string name; ///< as written
    syntax::Place place;
    std::string first_line;
    ProcedurePtr heading; ///< null for `initially`
    /// One of these is null.
    std::shared_ptr<const Development> steps;
    std::shared_ptr<const semantics::Contract> code;
    PartDeriver derive;

    [[nodiscard]] bool has_body() const { return code || !steps->steps.empty(); }
    [[nodiscard]] const Program& statement() const {
        return code ? code->specification : steps->specification;
    }
    [[nodiscard]] const Scope& scope() const { return code ? code->scope : steps->scope; }
};

struct WrittenModule {
    Item outline; ///< with no steps
    /// Its own, or the one that its chain of refinements starts from. It may lack its `item`.
    ModulePtr module;
    /// Of a refinement: the item that it names, and how it holds the state.
    SharedItemPtr refines;
    Representation representation;
    Scope scope; ///< with the modules that it uses, and its variables
    /// `initially`, and then the procedures in the module's order.
    std::vector<WrittenPart> parts;
};

Built build_procedure(const WrittenPart& procedure, obligations::Prover& prover);
Built build_module(const WrittenModule& written, obligations::Prover& prover);

/// These two take a position among a module's parts.
Program abstract_statement(const ModuleInterface& module, std::size_t position);
/// By its specification, in a module that is no refinement.
std::vector<Owed> owed_by_part(const WrittenModule& written, std::size_t position);

/// `procedure p(val x : Z)`, or `initially`.
std::string heading_of(const std::string& name, const Procedure& procedure,
                       logic::Spelling spelling = logic::Spelling::Ascii);
std::string heading_of(const WrittenPart& part, logic::Spelling spelling = logic::Spelling::Ascii);

} // namespace uriel::engine
