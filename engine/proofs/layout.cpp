#include "engine/proofs/layout.hpp"

#include "engine/program/abbreviations.hpp"
#include "engine/program/written_proof.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::proofs {

using logic::Op;
using logic::Spelling;
using logic::Term;

namespace {

Declarations declarations_for(const logic::Terms& variables) {
    Declarations all;
    for (const Term variable : variables) {
        all.push_back({variable, logic::Domain(variable.type())});
    }
    return all;
}

class ProofWriter {
public:
    ProofWriter(const Abbreviations* lets, Spelling spelling) : lets_(lets), spelling_(spelling) {}

    std::string write(const WrittenProof& proof) && {
        if (!proof.hints.empty()) {
            row(0, "using " + listed(proof.hints));
        }
        if (!proof.lines.empty()) {
            row(0, "proof");
            write(proof.lines, 2);
            row(0, "end");
        }
        return std::move(text_);
    }

private:
    void row(std::size_t indent, std::string_view text) {
        text_ += fmt::format("{}{:{}}{}", text_.empty() ? "" : "\n", "", indent, text);
    }

    [[nodiscard]] std::string shown(Term term) const {
        return logic::to_string(lets_ != nullptr ? lets_->folded(term, spelling_) : term,
                                spelling_);
    }

    [[nodiscard]] std::string_view sign(std::string_view ascii) const {
        using Pair = std::pair<std::string_view, std::string_view>;
        static constexpr auto signs = std::to_array<Pair>({{"<=", "≤"},
                                                           {">=", "≥"},
                                                           {"<=>", "⇔"},
                                                           {"=>", "⇒"},
                                                           {"<==", "⇐"},
                                                           {"subset", "⊆"},
                                                           {"->", "→"},
                                                           {"[]", "□"}});
        const auto* found = std::ranges::find(signs, ascii, &Pair::first);
        return spelling_ == Spelling::Ascii || found == signs.end() ? ascii : found->second;
    }

    [[nodiscard]] std::string shown(const Hint& hint) const {
        if (hint.sort == Hint::Sort::Remark) {
            return '"' + hint.name + '"';
        }
        const Term cited = hint.arguments.empty()
                               ? logic::variable(hint.name, logic::Type::boolean())
                               : logic::symbol(hint.name, hint.arguments, logic::Type::boolean());
        return shown(hint.family.empty() ? cited
                                         : logic::bind(Op::Forall, hint.family, hint.range, cited));
    }

    [[nodiscard]] std::string listed(const Hints& hints) const {
        std::vector<std::string> all;
        for (const Hint& hint : hints) {
            all.push_back(shown(hint));
        }
        return fmt::format("{}", fmt::join(all, ", "));
    }

    [[nodiscard]] std::string with_hints(std::string text, const Hints& hints) const {
        return hints.empty() ? std::move(text) : text + " using " + listed(hints);
    }

    [[nodiscard]] std::string obtained(const ProofLine& line) const {
        const logic::OpenedBinder opened = logic::open(line.formula, line.variables);
        return fmt::format("obtain {} | {}",
                           logic::to_string(declarations_for(line.variables), spelling_),
                           shown(logic::both(opened.range, opened.body)));
    }

    /// In parentheses where it would swallow the next link.
    [[nodiscard]] std::string operand(Term term, std::string_view link) const {
        const Term top = lets_ != nullptr ? lets_->folded(term, spelling_) : term;
        const bool is_logical = link == "<=>" || link == "=>" || link == "<==";
        const bool is_loose =
            top.is_quantifier() || top.is(Op::Ite) || top.is(Op::Implies) || top.is(Op::Iff) ||
            (!is_logical && top.type() == logic::Type::boolean() && !top.children().empty() &&
             !top.is(Op::Apply) && !top.is(Op::Symbol));
        return is_loose ? "(" + shown(term) + ")" : shown(term);
    }

    void calculation(const ProofLine& line, std::size_t indent) {
        std::size_t width = 1;
        for (const CalculationLink& link : line.links) {
            width = std::max(width, spelling_ == Spelling::Ascii ? link.sign.size() : 1);
        }
        row(indent, "calc");
        row(indent + 3 + width, operand(line.links[0].from(), line.links[0].sign));
        for (const CalculationLink& link : line.links) {
            const std::string to = operand(link.to(), link.sign);
            const bool has_braces = !link.hints.empty() || to.starts_with('{');
            row(indent + 2, has_braces ? fmt::format("{:{}}   {{ {} }}", sign(link.sign), width,
                                                     listed(link.hints))
                                       : std::string(sign(link.sign)));
            row(indent + 3 + width, to);
        }
    }

    void write(const std::vector<ProofLine>& lines, std::size_t indent) {
        for (const ProofLine& line : lines) {
            switch (line.sort) {
            case ProofLine::Sort::Have:
                row(indent,
                    with_hints(fmt::format("have {}{}{}", line.name, line.name.empty() ? "" : ": ",
                                           shown(line.formula)),
                               line.hints));
                break;
            case ProofLine::Sort::Obtain:
                row(indent, with_hints(obtained(line), line.hints));
                break;
            case ProofLine::Sort::Calculation: calculation(line, indent); break;
            case ProofLine::Sort::Cases:
                write(line.lines, indent);
                row(indent, "end");
                break;
            case ProofLine::Sort::Case:
                row(indent, fmt::format("{} {} {}", &line == lines.data() ? "cases" : sign("[]"),
                                        shown(line.formula), sign("->")));
                write(line.lines, indent + 2);
                break;
            }
        }
    }

    const Abbreviations* lets_;
    Spelling spelling_;
    std::string text_;
};

} // namespace

std::string formula_text(const Step& step, const obligations::Obligation& obligation) {
    return obligation.notation || !step.lets
               ? obligation.text()
               : logic::to_string_with_distinct_names(step.lets->folded(obligation.formula));
}

std::string lets_text(const Step& step, const Step* earlier, Spelling spelling) {
    std::vector<std::string> lines;
    for (Abbreviations older = step.lets ? *step.lets : Abbreviations(); !older.entries.empty();) {
        const Abbreviations::Entry let = older.entries.front();
        if (earlier != nullptr && earlier->lets &&
            std::ranges::contains(earlier->lets->entries, let)) {
            break;
        }
        older.entries.erase(older.entries.begin());
        const std::string parameters = logic::to_string(declarations_for(let.parameters), spelling);
        lines.insert(lines.begin(),
                     fmt::format("let {}{} = {}", let.name,
                                 parameters.empty() ? "" : "(" + parameters + ")",
                                 logic::to_string(older.folded(let.term, spelling), spelling)));
    }
    return fmt::format("{}", fmt::join(lines, "\n"));
}

std::string proof_text(const Step& step, Spelling spelling) {
    return step.proof ? ProofWriter(step.lets.get(), spelling).write(*step.proof) : "";
}

} // namespace uriel::engine::proofs
