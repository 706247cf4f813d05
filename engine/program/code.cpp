#include "engine/program/code.hpp"

#include "engine/program/cost.hpp"
#include "engine/program/names.hpp"
#include "logic/algebra/confinement.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>

#include <fmt/format.h>

namespace uriel::engine {

using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

using Reason = std::optional<std::string>;

/// With the bodies and the lengths of the functions that they call. A predicate in a function's
/// types is proved of each call, and need not be run.
Terms with_callees(Terms terms) {
    std::unordered_set<const logic::Function*> seen;
    for (std::size_t next = 0; next < terms.size(); ++next) {
        logic::visit(Term(terms[next]), [&](Term part) {
            if (part.is(Op::Apply) && seen.insert(&part.function()).second) {
                const logic::Function& function = part.function();
                terms.push_back(function.body);
                Terms lengths = lengths_of(function.result);
                for (const logic::Declaration& parameter : function.parameters) {
                    std::ranges::copy(lengths_of(parameter.domain), std::back_inserter(lengths));
                }
                std::ranges::copy_if(lengths, std::back_inserter(terms),
                                     [](Term length) { return length.contains(Op::Apply); });
            }
            return part.contains(Op::Apply);
        });
    }
    return terms;
}

Reason why_not_executable(Terms executed) {
    const Terms terms = with_callees(std::move(executed));
    Reason reason;
    for (const Term whole : terms) {
        logic::visit(whole, [&](Term part) {
            const Term shown = part.loose() == 0 ? part : whole;
            if (reason) {
                return false;
            }
            if (part.is(Op::Initial)) {
                reason = fmt::format("the initial variable `{}` is used", logic::to_string(part));
            } else if (part.is(Op::Apply) && !part.function().has_body) {
                reason = fmt::format("the function `{}` has no body", part.function().name);
            } else if (part.is(Op::Symbol) || part.is(Op::SetOperator)) {
                reason = fmt::format("`{}` cannot be executed", logic::to_string(shown));
            } else if (part.is_binder() && !logic::has_finite_range(part) &&
                       !logic::is_confined(part)) {
                reason = fmt::format("`{}` cannot be executed: its range has no bounds",
                                     logic::to_string(shown));
            }
            return true;
        });
    }
    return reason;
}

Reason why_constant_stays(const Terms& constants, const Program& body) {
    for (const Term name : free_names(body)) {
        if (is_among(name, constants)) {
            return fmt::format("the logical constant `{}` is still used", name.name());
        }
    }
    return std::nullopt;
}

Reason own_reason(const Program& program) {
    switch (program.form()) {
    case Form::Assumption: return "an assumption is left";
    case Form::Coercion: return "a coercion is left";
    case Form::Command: return fmt::format("`{}` stands for any command", program.name());
    case Form::ConBlock:
        return why_constant_stays(names_of(program.declarations()), program.body());
    case Form::ProcBlock:
        if (const std::optional<Variant>& variant = program.procedure()->variant) {
            if (Reason reason = why_constant_stays({variant->name}, program.body())) {
                return reason;
            }
        }
        [[fallthrough]];
    default: return why_not_executable(executed_terms(program));
    }
}

} // namespace

// Annotations and variants are left out: they are for proofs.
Terms executed_terms(const Program& program) {
    Terms terms = program.targets();
    terms.insert(terms.end(), program.values().begin(), program.values().end());
    if (!program.is(Form::ConBlock)) {
        for (const logic::Declaration& declaration : declared_for(program, 0)) {
            const Terms lengths = lengths_of(declaration.domain);
            terms.insert(terms.end(), lengths.begin(), lengths.end());
        }
    }
    return terms;
}

Reason why_not_code(const Program& program) {
    if (const std::size_t open = program.open_specifications(); open > 0) {
        return open == 1 ? "1 specification statement is left"
                         : fmt::format("{} specification statements are left", open);
    }
    Reason reason;
    visit(program, [&](const Program& part) {
        reason = reason ? reason : own_reason(part);
        return !reason;
    });
    return reason;
}

Program collected(const Program& program) {
    const bool is_sequence = program.is(Form::Sequence);
    std::vector<Program> parts = is_sequence ? program.statements() : program.parts();
    std::transform(parts.begin(), parts.end(), parts.begin(), collected);
    if (is_sequence) {
        return Program::sequence(Program::sequence(std::move(parts)).statements());
    }
    if (!program.is(Form::ConBlock)) {
        return program.with_parts(std::move(parts));
    }
    const Terms used = free_names(parts[0]);
    Declarations kept = program.declarations();
    std::erase_if(kept, [&](const auto& constant) { return !is_among(constant.name, used); });
    return kept.empty() ? parts[0] : Program::con_block(kept, parts[0], program.line());
}

} // namespace uriel::engine
