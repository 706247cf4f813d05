#include "engine/inference/planning/draft.hpp"

#include "engine/program/printer.hpp"

#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::inference {
namespace {

class TacticWriter {
public:
    explicit TacticWriter(const Refinement& refinement) : uses_(refinement.uses()) {}

    std::string of(const Program& program) {
        if (program.open_specifications() == 0) {
            return "skip";
        }
        if (program.is(Form::Specification)) {
            const LawUse& use = uses_.at(next_++);
            return step_for(use) +
                   (use.after.open_specifications() == 0 ? "" : "; " + of(use.after));
        }
        std::vector<std::string> parts;
        for (const Program& part :
             program.is(Form::Sequence) ? program.statements() : program.parts()) {
            parts.push_back('(' + of(part) + ')');
        }
        switch (program.form()) {
        case Form::Sequence: return fmt::format("({})", fmt::join(parts, " |;| "));
        case Form::Alternation: return fmt::format("|if| {} |fi|", fmt::join(parts, " |[]| "));
        case Form::Iteration: return fmt::format("|do| {} |od|", fmt::join(parts, " |[]| "));
        case Form::VarBlock: return fmt::format("|var| {} |]|", parts[0]);
        case Form::ConBlock: return fmt::format("|con| {} |]|", parts[0]);
        default: is_whole = false; return "";
        }
    }

    bool is_whole = true;

private:
    std::vector<LawUse> uses_;
    std::size_t next_ = 0;
};

} // namespace

void Draft::apply(std::string_view law, LawArguments arguments) {
    if (is_spoilt_) {
        return;
    }
    const LawOutcome outcome =
        Refinement::by_law(*find_law(law), derivation_.scope(), derivation_.focus(), arguments);
    is_spoilt_ = std::holds_alternative<Refusal>(outcome);
    if (!is_spoilt_) {
        derivation_.refine(std::get<Refinement>(outcome));
        moves_.push_back({law, std::move(arguments)});
        refocus();
    }
}

void Draft::apply(const Moves& moves) {
    for (const Move& move : moves) {
        apply(move.law, move.arguments);
    }
}

Program Draft::assignment(const Stores& stores, const Scope& scope) {
    Terms values;
    for (const auto& [target, value] : stores) {
        values.push_back(value ? *value : holes.invent(Purpose::Code, scope, target.type()));
    }
    return Program::assignment({std::from_range, stores | std::views::keys}, values);
}

Moves Draft::moves(const Solution& solution) const {
    Moves all = moves_;
    for (Move& move : all) {
        for (LawArgument& argument : move.arguments) {
            if (const auto* program = std::get_if<Program>(&argument)) {
                argument = filled(*program, holes, solution);
            } else if (const auto* term = std::get_if<Term>(&argument)) {
                argument = filled(*term, holes, solution);
            }
        }
    }
    return all;
}

std::optional<std::string> tactic_for(const Refinement& refinement) {
    TacticWriter writer(refinement);
    const std::string text = writer.of(refinement.before());
    return writer.is_whole ? std::optional(text) : std::nullopt;
}

std::string step_for(const LawUse& use) {
    return "law " + to_string(*use.law, use.arguments);
}

} // namespace uriel::engine::inference
