#include "ide/lsp/symbols.hpp"

#include "engine/program/declared.hpp"

#include <algorithm>

namespace uriel::ide::lsp {
namespace {

using editing::Document;
using editing::Span;
using editing::span_of;
using engine::syntax::Place;
using engine::syntax::Space;
using frontend::angel::Token;
using frontend::angel::TokenKind;

bool is_word(const Token& token) {
    return token.kind == TokenKind::Word;
}

void locate(const Document& document, Place place, Symbol& symbol) {
    std::vector<const frontend::SourceFile*> files = {&document.source()};
    for (const frontend::SourcePtr& imported : document.module().imports) {
        files.push_back(imported.get());
    }
    const std::string declared = engine::unqualified(symbol.name);
    for (const frontend::SourceFile* file : files) {
        const std::string_view text = file->text();
        const std::size_t name = text.substr(0, place.end).find(declared, place.begin);
        if (place.file != nullptr && *place.file == file->path() && name != text.npos) {
            symbol.file = file;
            symbol.definition = {name, name + declared.size()};
            return;
        }
    }
}

std::optional<Symbol> law_symbol(const std::string& name) {
    const engine::Law* law = engine::find_law(name);
    if (law == nullptr) {
        return std::nullopt;
    }
    return Symbol{name, "law " + law->signature(), std::string(law->summary)};
}

std::optional<Symbol> global_symbol(const Document& document, Space space,
                                    const std::string& name) {
    const auto* found = document.module().environment.names.find(space, name);
    if (found == nullptr) {
        return std::nullopt;
    }
    Symbol symbol{name};
    if (const auto* tactic = found->as<const engine::syntax::TacticDefinition*>()) {
        symbol.description = (*tactic)->text;
        symbol.documentation = (*tactic)->documentation;
        if ((*tactic)->in_library) {
            return symbol;
        }
    }
    locate(document, found->place, symbol);
    if (symbol.description.empty() && symbol.file != nullptr) {
        symbol.description = symbol.file->line(found->place.line);
    }
    return symbol;
}

/// The last token of the type that begins at `next`.
std::size_t last_of_type(const std::vector<Token>& tokens, std::size_t next) {
    for (int depth = 0; tokens[next].kind != TokenKind::End; ++next) {
        const Token& token = tokens[next];
        const Token& after = tokens[next + 1];
        depth += static_cast<int>(token.is("(") || token.is("[")) -
                 static_cast<int>(token.is(")") || token.is("]"));
        const bool goes_on = token.is("of") || token.is("to") || after.is("of") || after.is("to") ||
                             after.is("[") ||
                             (token.is("map") && after.place.line == token.place.line &&
                              (is_word(after) || after.is("(")));
        if (depth <= 0 && !goes_on) {
            break;
        }
    }
    return next;
}

/// Where the type ends in `x, y : T`, if the token at `first` is one of those names.
std::optional<Span> declared_type(const std::vector<Token>& tokens, std::size_t first) {
    std::size_t next = first + 1;
    while (tokens[next].is(",") && is_word(tokens[next + 1])) {
        next += 2;
    }
    const bool is_label =
        first > 0 && (tokens[first - 1].is("step") || tokens[first - 1].is("lemma") ||
                      tokens[first - 1].is("axiom"));
    if (is_label || !tokens[next].is(":") ||
        !(is_word(tokens[next + 1]) || tokens[next + 1].is("(")) || tokens[next + 1].is("in")) {
        return std::nullopt;
    }
    const std::size_t begin = tokens[++next].place.begin;
    return Span{begin, tokens[last_of_type(tokens, next)].place.end};
}

} // namespace

std::optional<std::size_t> word_at(const Document& document, std::size_t offset) {
    const std::vector<Token>& tokens = document.tokens();
    auto token = std::ranges::partition_point(
        tokens, [&](const Token& each) { return each.place.end < offset; });
    for (; token != tokens.end() && token->place.begin <= offset; ++token) {
        if (is_word(*token)) {
            return token - tokens.begin();
        }
    }
    return std::nullopt;
}

std::vector<Symbol> local_symbols(const Document& document, std::size_t offset) {
    std::size_t start = 0;
    for (const frontend::angel::NamedItem& item : document.module().items) {
        start = item.place.begin <= offset ? item.place.begin : start;
    }
    std::vector<Symbol> symbols;
    const std::vector<Token>& tokens = document.tokens();
    for (std::size_t i = 1; i < tokens.size() && tokens[i].place.begin <= offset; ++i) {
        const Token& token = tokens[i];
        if (token.place.begin < start || !is_word(token)) {
            continue;
        }
        Symbol symbol{token.text, "", "", &document.source(), span_of(token.place)};
        if (tokens[i - 1].is("let") || tokens[i - 1].is("proc")) {
            symbol.description = document.line_span(token.place.line).of(document.text());
        } else if (const std::optional<Span> type = declared_type(tokens, i)) {
            symbol.description = token.text + " : " + std::string(type->of(document.text()));
        } else {
            continue;
        }
        symbols.push_back(std::move(symbol));
    }
    return symbols;
}

std::optional<Symbol> symbol_of(const Document& document, std::size_t token) {
    const std::vector<Token>& tokens = document.tokens();
    const std::string& name = tokens[token].text;
    const Token& before = tokens[token == 0 ? 0 : token - 1];
    if (before.is("law")) {
        return law_symbol(name);
    }
    if (before.is("tactic") || before.is("Tactic")) {
        return global_symbol(document, Space::Tactic, name);
    }
    for (const engine::syntax::Reference& reference : document.module().references) {
        if (reference.use.begin == tokens[token].place.begin) {
            const bool initial = !reference.description.contains(engine::unqualified(name));
            Symbol symbol{initial ? name.substr(0, name.size() - 1) : name, reference.description};
            locate(document, reference.definition, symbol);
            return symbol;
        }
    }
    const std::vector<Symbol> locals = local_symbols(document, tokens[token].place.begin);
    const auto local = std::find_if(locals.rbegin(), locals.rend(), [&](const Symbol& each) {
        return each.name == name || each.name + "0" == name;
    });
    if (local != locals.rend()) {
        return *local;
    }
    for (const Space space :
         {Space::Function, Space::Value, Space::Type, Space::Tactic, Space::Procedure}) {
        if (std::optional<Symbol> global = global_symbol(document, space, name)) {
            return global;
        }
    }
    return std::nullopt;
}

} // namespace uriel::ide::lsp
