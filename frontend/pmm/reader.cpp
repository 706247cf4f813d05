#include "frontend/pmm/reader.hpp"

#include "frontend/pmm/formula_parser.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>
#include <set>

namespace uriel::frontend::pmm {
namespace {

using engine::b::rules::Rule;
using engine::b::rules::Theory;

std::string lowered(std::string text) {
    std::transform(text.begin(), text.end(), text.begin(),
                   [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
    return text;
}

bool name_says_forward(const std::string& theory) {
    const std::string name = lowered(theory);
    const auto holds = [&](const char* part) { return name.find(part) != std::string::npos; };
    return (holds("forward") && !holds("straightforward")) || holds("fwd");
}

/// Only a comment that starts with the word counts: others may just mention it.
bool comment_says_forward(const std::string& comments) {
    const std::string text = "\n" + lowered(comments);
    for (std::size_t at = text.find("forward"); at != std::string::npos;
         at = text.find("forward", at + 1)) {
        if (text[text.find_last_not_of(" \t*", at - 1)] == '\n') {
            return true;
        }
    }
    return false;
}

class Reader {
public:
    Reader(const SourceFile& source, Diagnostics& errors)
        : source_(source), errors_(errors), tokens_(tokenise(source.text())), cursor_(tokens_) {}

    std::vector<Theory> read() {
        for (bool first = true; cursor_.peek().kind != TokenKind::End; first = false) {
            try {
                if (!first && !recovering_) {
                    separator();
                }
                recovering_ = false;
                theory();
            } catch (const SyntaxError& error) {
                errors_.push_back(
                    Diagnostic::at(source_, source_.position(error.offset), error.what()));
                skip_to_next_theory();
            }
        }
        for (Theory& rules : theories_) {
            for (Rule& rule : rules) {
                rule.forward = rule.forward || called_forward_.contains(rule.name) ||
                               called_forward_.contains(rule.name.substr(0, rule.name.find('.')));
            }
        }
        return std::move(theories_);
    }

private:
    void separator() {
        if (!cursor_.accept("&")) {
            throw SyntaxError(cursor_.peek(), "`&` between theories");
        }
    }

    void skip_to_next_theory() {
        while (!cursor_.peek().is("THEORY") && cursor_.peek().kind != TokenKind::End) {
            cursor_.take();
        }
        recovering_ = true;
    }

    const Token& theory_name() {
        if (cursor_.peek().kind != TokenKind::Word || cursor_.peek().is("IS")) {
            throw SyntaxError(cursor_.peek(), "the name of a theory");
        }
        return cursor_.take();
    }

    void theory() {
        if (cursor_.accept("`")) {
            theory_name();
            return;
        }
        const Token& start = cursor_.peek();
        cursor_.expect("THEORY");
        const Token& name = theory_name();
        if (cursor_.accept("END")) {
            return;
        }
        const std::string heading = start.comments + cursor_.peek().comments;
        cursor_.expect("IS");
        if (name.is("User_Pass")) {
            skip_scripts();
            cursor_.expect("END");
            return;
        }
        rules(name, name_says_forward(name.text) || comment_says_forward(heading));
    }

    void rules(const Token& name, bool forward) {
        const int line = source_.position(name.offset).line;
        const auto [first, is_new] = first_lines_.emplace(name.text, line);
        const bool is_patch =
            name.text.starts_with("PatchProver") ||
            std::filesystem::path(source_.path()).stem().string() == "PatchProver";
        Theory& found = theories_.emplace_back();
        do {
            Rule rule;
            rule.name = name.text + "." + std::to_string(found.size() + 1);
            rule.file = source_.path();
            rule.line = source_.position(cursor_.peek().offset).line;
            rule.forward = forward || comment_says_forward(cursor_.peek().comments);
            rule.normalised = !is_patch;
            rule.formula = parse_formula(cursor_, rule.warnings);
            if (!is_new) {
                rule.warnings.push_back("the theory at line " + std::to_string(first->second) +
                                        " is also called " + name.text);
            }
            if (!cursor_.peek().is(";") && !cursor_.peek().is("END")) {
                throw SyntaxError(cursor_.peek(), "an operator, `;` or `END`");
            }
            // After a stray `END`, what follows may be the rule's second half.
            if (cursor_.peek().is(";") || nothing_or_a_theory_follows()) {
                found.push_back(std::move(rule));
            }
        } while (another_rule());
    }

    [[nodiscard]] bool nothing_or_a_theory_follows() const {
        std::size_t ahead = 1;
        while (cursor_.peek(ahead).is("&")) {
            ++ahead;
        }
        const Token& next = cursor_.peek(ahead);
        return next.is("THEORY") || next.is("`") || next.kind == TokenKind::End;
    }

    bool another_rule() {
        const Token& token = cursor_.take();
        if (token.is(";") && cursor_.peek().is("END")) {
            throw SyntaxError(token.offset, "`;` separates rules, so none follows the last");
        }
        return token.is(";");
    }

    /// Notes what the scripts call forward: `ar(T, Fwd)`, `ar(T.1, Fwd)` and `Tac(backward, T)`.
    void skip_scripts() {
        while (!cursor_.peek().is("END") && !cursor_.peek().is("THEORY") &&
               cursor_.peek().kind != TokenKind::End) {
            const Token& command = cursor_.take();
            if (command.kind == TokenKind::Invalid && cursor_.peek().kind == TokenKind::End) {
                throw SyntaxError(command, "`END`");
            }
            const std::size_t comma = cursor_.peek(2).is(".") ? 4 : 2;
            if (!cursor_.peek().is("(") || !cursor_.peek(comma).is(",")) {
                continue;
            }
            if (command.is("ar") && cursor_.peek(comma + 1).is("Fwd")) {
                called_forward_.insert(cursor_.peek(1).text +
                                       (comma == 4 ? "." + cursor_.peek(3).text : ""));
            } else if (command.is("Tac")) {
                called_forward_.insert(cursor_.peek(comma + 1).text);
            }
        }
    }

    const SourceFile& source_;
    Diagnostics& errors_;
    std::vector<Token> tokens_;
    Cursor cursor_;
    bool recovering_ = false;
    std::vector<Theory> theories_;
    std::map<std::string, int> first_lines_;
    std::set<std::string> called_forward_;
};

} // namespace

std::vector<Theory> read(const SourceFile& source, Diagnostics& errors) {
    return Reader(source, errors).read();
}

} // namespace uriel::frontend::pmm
