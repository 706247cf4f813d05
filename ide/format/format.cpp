#include "ide/format/format.hpp"

#include "frontend/angel/module.hpp"
#include "ide/format/structure.hpp"

#include <ranges>

namespace uriel::ide::format {
namespace {

struct Unit {
    std::string meaning;
    frontend::Position position;
};

/// The tokens and comments. Where one sign stands for two tokens, it gives the two.
std::vector<Unit> units_of(std::string_view text) {
    const Lexemes lexemes = lexemes_of(text);
    const Structure structure{.partners = partners_of(lexemes)};
    std::vector<Unit> units;
    for (std::size_t i = 0; i < lexemes.size(); ++i) {
        const Lexeme& lexeme = lexemes[i];
        const auto add = [&](std::string meaning) {
            units.push_back({std::move(meaning), lexeme.position()});
        };
        for (const Comment& comment : lexeme.comments) {
            add("comment " + comment.text);
        }
        const std::size_t opener = std::min(i, structure.partners[i]);
        if (lexeme.is_any({"∅", "not in"})) {
            add(lexeme.is("∅") ? "{" : "not");
            add(lexeme.is("∅") ? "}" : "in");
        } else if (lexeme.is_any({"⟨", "⟩"}) && structure.partners[opener] == opener + 1) {
            if (i == opener) {
                add("[]");
            }
        } else if (lexeme.is_any({"⟨", "⟩"}) && structure.partners[i] != i) {
            add({(opens_eindhoven(lexemes, structure, opener) ? "()" : "[]")[i == opener ? 0 : 1]});
        } else {
            add(lexeme.token.kind == TokenKind::String ? '"' + lexeme.token.text
                                                       : lexeme.token.text);
        }
    }
    return units;
}

[[noreturn]] void refuse(frontend::Position position, const std::string& reason) {
    throw CannotFormat(position, "the text is left as it is, since " + reason);
}

} // namespace

void require_same_meaning(const std::string& path, std::string_view before, std::string_view after,
                          const frontend::LoadOptions& options) {
    const std::vector<Unit> old_units = units_of(before);
    const std::vector<Unit> new_units = units_of(after);
    const auto differing =
        std::ranges::mismatch(old_units, new_units, {}, &Unit::meaning, &Unit::meaning);
    if (differing.in1 != old_units.end()) { // each ends with its only empty unit
        refuse(differing.in1->position, "this would be read otherwise once it is laid out");
    }
    // In a few places the parser heeds spaces and line ends too.
    const auto read = [&](std::string_view text) {
        return frontend::angel::read_module(std::make_shared<frontend::SourceFile>(path, text),
                                            options);
    };
    const frontend::angel::Module old_module = read(before);
    if (!old_module.errors.empty()) {
        return;
    }
    const frontend::angel::Module new_module = read(after);
    if (!new_module.errors.empty()) {
        refuse({}, "it would then have an error: " + new_module.errors[0].message + ", in `" +
                       new_module.errors[0].source_line + "`");
    }
    if (new_module.items.size() != old_module.items.size()) {
        refuse({}, "it would have other items once it is laid out");
    }
    for (const auto& [old_item, new_item] : std::views::zip(old_module.items, new_module.items)) {
        if (new_item.warnings.size() < old_item.warnings.size()) {
            refuse({old_item.place.line, old_item.place.column},
                   "this item would lose a warning: " + old_item.warnings[0]);
        }
    }
}

std::string formatted(const std::string& path, std::string_view written, Spelling spelling,
                      const frontend::LoadOptions& options) {
    Lexemes lexemes = lexemes_of(written);
    Structure structure = structure_of(lexemes);
    respell(lexemes, structure, spelling);
    decide_spaces(lexemes, structure);
    std::string result = laid_out(lexemes, structure);
    if (result != written) {
        require_same_meaning(path, written, result, options);
    }
    return result;
}

} // namespace uriel::ide::format
