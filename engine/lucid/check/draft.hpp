#pragma once

#include "engine/lucid/check/check.hpp"

#include <optional>

// A program on its way from text to graph: each pass fills in some members.
namespace uriel::engine::lucid {

/// One occurrence of an operator or a name. Its operands stand before it.
struct Occurrence {
    Form form = Form::Value; ///< `Variable` for inputs too
    logic::Op op = logic::Op::True;
    std::vector<std::size_t> operands;
    logic::Term term;
    const logic::Function* function = nullptr;
    std::optional<logic::Domain> domain; ///< of a `Strict` that tests its operand for it
    logic::Terms binds;
    std::size_t name = 0; ///< of a `Variable`
    const syntax::Node* written = nullptr;
    std::size_t statement = 0;
    std::size_t latests = 0; ///< how many times `latest` stands around it

    std::size_t loop = 0;
    logic::Type type;
};

/// A variable or an input.
struct Name {
    std::string spelling;
    syntax::Place place;                ///< where it is defined, or else first met
    std::vector<std::size_t> equations; ///< none, one, or the `first` and then the `next`
    std::optional<logic::Domain> declared;

    std::size_t loop = 0; ///< the innermost one around all its occurrences
    logic::Type type;

    [[nodiscard]] bool is_input() const { return equations.empty(); }
};

struct DraftStatement {
    const Statement* written = nullptr;
    std::size_t term = 0;
    std::optional<std::size_t> variant;
    std::optional<std::size_t> defines;

    std::size_t loop = 0;
};

struct Draft {
    std::vector<Occurrence> occurrences;
    std::vector<Name> names;
    std::vector<DraftStatement> statements;
    std::vector<std::size_t> outer;

    [[nodiscard]] int depth(std::size_t loop) const {
        return loop == 0 ? 0 : 1 + depth(outer[loop]);
    }
};

/// The draft points into the source.
Draft resolve_names(const Source& source, const syntax::Environment& environment);
/// Sets each `loop`.
void place_in_loops(Draft& draft);
/// Sets each `type`.
void infer_types(Draft& draft);

/// What a `Strict` computes from these operands. Throws `logic::TypeError`.
logic::Term apply_strict(const Occurrence& occurrence, const logic::Terms& operands);

} // namespace uriel::engine::lucid
