#include "engine/program/abbreviations.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine {

using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

/// Smaller patterns fit by accident: `x + 1`, `0 <= k`.
constexpr std::uint32_t smallest_pattern = 7;
constexpr std::uint32_t largest_folded = 20'000;

class Folder {
public:
    Folder(const Abbreviations& lets, Term whole, logic::Spelling spelling) : spelling_(spelling) {
        for (const Term name : logic::free_names(whole)) {
            hidden_.push_back(name.name());
        }
        for (const Abbreviations::Entry& entry : lets.entries) {
            if (!entry.term.children().empty() && entry.term.size() <= whole.size()) {
                entries_.push_back(&entry);
            }
        }
    }

    Term fold(Term term) {
        if (term.children().empty()) {
            return term;
        }
        for (const auto form : {&Folder::as_name, &Folder::as_substitution}) {
            for (const Abbreviations::Entry* entry : entries_) {
                if (entry->term.op() != term.op() || std::ranges::contains(hidden_, entry->name)) {
                    continue;
                }
                if (const std::optional<Term> shorter = (this->*form)(*entry, term)) {
                    return *shorter;
                }
            }
        }
        return term.is_binder()
                   ? under_binder(term)
                   : logic::map_children(term, [this](Term part) { return fold(part); });
    }

private:
    Term under_binder(Term binder) {
        const logic::OpenedBinder opened = logic::open(binder);
        const std::size_t hidden = hidden_.size();
        for (const Term variable : opened.variables) {
            hidden_.push_back(variable.name());
        }
        ++binders_;
        const Term range = fold(opened.range);
        const Term body = fold(opened.body);
        --binders_;
        hidden_.resize(hidden);
        return logic::bind(binder.op(), opened.variables, range, body);
    }

    std::optional<Term> as_name(const Abbreviations::Entry& entry, Term term) {
        if (entry.parameters.empty()) {
            return entry.term == term ? std::optional(logic::variable(entry.name, term.type()))
                                      : std::nullopt;
        }
        logic::Substitution found;
        if (entry.term.size() < smallest_pattern ||
            !logic::match(entry.term, term, {entry.parameters.begin(), entry.parameters.end()},
                          found) ||
            found.size() != entry.parameters.size()) {
            return std::nullopt;
        }
        Terms arguments;
        for (const Term parameter : entry.parameters) {
            arguments.push_back(fold(found.at(parameter)));
        }
        return logic::symbol(entry.name, arguments, term.type());
    }

    /// The result is one name, whose text the printer cannot keep a binder from capturing.
    std::optional<Term> as_substitution(const Abbreviations::Entry& entry, Term term) {
        if (binders_ > 0 || !entry.parameters.empty() || entry.term.size() < smallest_pattern) {
            return std::nullopt;
        }
        Terms variables = logic::free_names(entry.term);
        std::erase_if(variables, [](Term name) { return name.is(Op::Constant); });
        logic::Substitution found;
        if (!logic::match(entry.term, term, {variables.begin(), variables.end()}, found)) {
            return std::nullopt;
        }
        std::vector<std::string> from;
        std::vector<std::string> to;
        for (const Term variable : variables) {
            if (found.at(variable) != variable) {
                from.push_back(logic::to_string(variable, spelling_));
                to.push_back(logic::to_string(fold(found.at(variable)), spelling_));
            }
        }
        const std::string text =
            fmt::format("{}[{} \\ {}]", entry.name, fmt::join(from, ", "), fmt::join(to, ", "));
        return text.size() < logic::to_string(term, spelling_).size()
                   ? std::optional(logic::variable(text, term.type()))
                   : std::nullopt;
    }

    logic::Spelling spelling_;
    std::vector<const Abbreviations::Entry*> entries_;
    std::vector<std::string> hidden_; // spellings that mean something else here
    std::size_t binders_ = 0;
};

} // namespace

Term Abbreviations::folded(Term term, logic::Spelling spelling) const {
    if (entries.empty() || term.size() > largest_folded || term.loose() > 0) {
        return term;
    }
    try {
        return Folder(*this, term, spelling).fold(term);
    } catch (const logic::TypeError&) { // an operator that takes only a literal operand
        return term;
    }
}

Program Abbreviations::folded(const Program& program, logic::Spelling spelling) const {
    if (entries.empty()) {
        return program;
    }
    logic::Substitution shorter;
    const auto note = [&](Term formula) {
        if (const Term other = folded(formula, spelling); other != formula) {
            shorter.emplace(formula, other);
        }
    };
    visit(program, [&](const Program& part) {
        note(part.pre());
        note(part.post());
        note(part.annotation().invariant.value_or(Term()));
        for (const InvariantClause& clause : part.annotation().clauses) {
            note(clause.formula);
        }
        return true;
    });
    return shorter.empty() ? program : substitute(program, shorter);
}

} // namespace uriel::engine
