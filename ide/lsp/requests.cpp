#include "ide/lsp/requests.hpp"

#include "engine/modules/written.hpp"
#include "engine/tactics/development.hpp"
#include "ide/lsp/actions.hpp"
#include "ide/lsp/formatting.hpp"
#include "ide/lsp/symbols.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

namespace uriel::ide::lsp {
namespace {

using editing::Document;
using editing::Span;
using editing::span_of;
using engine::syntax::Space;
using frontend::angel::NamedItem;
using frontend::angel::Token;

enum class CompletionKind : int {
    Method = 2,
    Function = 3,
    Variable = 6,
    Class = 7,
    Module = 9,
    Keyword = 14
};
enum class SymbolKind : int {
    Module = 2,
    Class = 5,
    Method = 6,
    Field = 8,
    Function = 12,
    Constant = 14,
    Event = 24
};

std::size_t cursor_of(const Request& request) {
    return offset_of(request.parameters.at("position"), request.document.positions());
}

Json hover_of(const std::string& text, Span span, const Request& request) {
    return {{"contents",
             {{"kind", request.client.markdown ? "markdown" : "plaintext"}, {"value", text}}},
            {"range", range_of(span, request.document.positions())}};
}

std::string describe(const engine::Step& step, const Client& client) {
    if (step.progress == engine::Progress::Skipped) {
        return "This step is skipped, because one before it failed.";
    }
    const std::string before = step.before.empty() ? "" : client.code_block(step.before);
    if (step.progress == engine::Progress::Failed) {
        std::string reasons;
        for (const std::string& reason : step.failure) {
            reasons += "\n\n" + client.prose(reason);
        }
        return before + "The step fails." + reasons;
    }
    std::string owed;
    for (const engine::Owed& each : step.owes) {
        owed += fmt::format("{}-- {}\n{}", owed.empty() ? "" : "\n", each.kind,
                            each.obligation->text());
    }
    return before + "⊑ is refined by\n" + client.code_block(step.after) +
           (owed.empty() ? "" : "provided that\n" + client.code_block(owed));
}

/// Over a step, the program before and after it; over the development's name, the whole program.
Json hover_over_development(const Request& request, std::size_t cursor) {
    const NamedItem* item = request.document.item_at(cursor);
    const bool has_steps =
        item != nullptr && (item->as<engine::Development>() || item->as<engine::WrittenModule>());
    const std::vector<driver::Job> jobs = request.document.jobs();
    const auto job = std::ranges::find_if(jobs, [&](const driver::Job& each) {
        return has_steps && each.task.name == item->name && request.document.item_of(each) == item;
    });
    if (job == jobs.end()) {
        return nullptr;
    }
    const std::vector<Span> steps = editing::step_spans(*item);
    const auto step = std::ranges::find_if(steps, [&](Span span) { return span.holds(cursor); });
    if (step == steps.end() && !span_of(item->name_place).holds(cursor)) {
        return nullptr;
    }
    engine::Item derived = job->task.derive(request.prover);
    std::erase_if(derived.steps, [](const engine::Step& each) { return each.tactic.empty(); });
    return step == steps.end()
               ? hover_of(request.client.code_block(derived.program), span_of(item->name_place),
                          request)
               : hover_of(describe(derived.steps.at(step - steps.begin()), request.client), *step,
                          request);
}

Json hover(const Request& request) {
    const Document& document = request.document;
    const std::size_t cursor = cursor_of(request);
    if (const auto word = word_at(document, cursor)) {
        if (const std::optional<Symbol> symbol = symbol_of(document, *word)) {
            return hover_of(request.client.code_block(symbol->description) +
                                request.client.prose(symbol->documentation),
                            span_of(document.tokens()[*word].place), request);
        }
    }
    return hover_over_development(request, cursor);
}

Json definition(const Request& request) {
    const Document& document = request.document;
    const auto word = word_at(document, cursor_of(request));
    const std::optional<Symbol> symbol = word ? symbol_of(document, *word) : std::nullopt;
    if (!symbol || symbol->file == nullptr) {
        return nullptr;
    }
    return {{"uri", symbol->file == &document.source()
                        ? request.parameters.at("textDocument").at("uri").get<std::string>()
                        : address_of(symbol->file->path(), request.buffers)},
            {"range", range_of(symbol->definition, editing::Positions(symbol->file->text()))}};
}

/// The token before the word that is being typed, or the end of the file when there is none.
const Token& token_before(const Document& document, std::size_t cursor) {
    const std::vector<Token>& tokens = document.tokens();
    const auto word = word_at(document, cursor);
    const std::size_t start = word ? tokens[*word].place.begin : cursor;
    const auto next = std::ranges::partition_point(
        tokens, [&](const Token& token) { return token.place.begin < start; });
    return next == tokens.begin() ? tokens.back() : *std::prev(next);
}

/// The procedures and the variables of the modules that the item uses.
std::vector<std::string> members_in_scope(const NamedItem* item) {
    engine::Scope scope;
    if (item == nullptr) {
        return {};
    }
    if (const auto development = item->as<engine::Development>()) {
        scope = development->scope;
    } else if (const auto triple = item->as<engine::semantics::Contract>()) {
        scope = triple->scope;
    } else if (const auto module = item->as<engine::WrittenModule>()) {
        scope = module->scope;
    }
    std::vector<std::string> names;
    for (const engine::ModulePtr& used : scope.modules_named()) {
        for (const engine::ProcedurePtr& procedure : used->procedures) {
            names.push_back(engine::unqualified(procedure->name));
        }
    }
    for (const logic::Declaration& variable : engine::variables_of(scope.modules())) {
        names.push_back(engine::unqualified(variable.name.name()));
    }
    return names;
}

Json completion(const Request& request) {
    const Document& document = request.document;
    const std::size_t cursor = cursor_of(request);
    const engine::syntax::Names& names = document.module().environment.names;
    std::map<std::string, Json> offers;
    const auto offer = [&](const std::string& label, CompletionKind kind,
                           const std::string& detail = "", const std::string& documentation = "") {
        offers[label] = {{"label", label},
                         {"kind", static_cast<int>(kind)},
                         {"detail", detail},
                         {"documentation", documentation}};
    };
    if (const Token& before = token_before(document, cursor);
        before.is("law") || before.is("tactic")) {
        for (const editing::Rule& rule : editing::rules_in(names)) {
            if (before.is(rule.keyword())) {
                for (const std::string& name : rule.spellings()) {
                    offer(name, CompletionKind::Method, rule.signature, rule.documentation);
                }
            }
        }
    } else {
        for (const char* keyword :
             {"import", "type",     "const",       "function",  "predicate",   "lemma",
              "axiom",  "Tactic",   "development", "triple",    "equivalence", "lucid",
              "var",    "let",      "spec",        "step",      "law",         "tactic",
              "end",    "forall",   "exists",      "decreases", "invariant",   "variant",
              "proved", "mutual",   "match",       "record",    "union",       "inter",
              "subset", "using",    "proof",       "have",      "obtain",      "calc",
              "cases",  "assert",   "ghost",       "procedure", "module",      "refines",
              "uses",   "coupling", "initially",   "witness",   "exercise",    "solution",
              "marks"}) {
            offer(keyword, CompletionKind::Keyword);
        }
        for (const auto& [space, kind] : {std::pair{Space::Type, CompletionKind::Class},
                                          {Space::Function, CompletionKind::Function},
                                          {Space::Procedure, CompletionKind::Function},
                                          {Space::Item, CompletionKind::Module},
                                          {Space::Value, CompletionKind::Variable}}) {
            for (const std::string& name : names.all(space)) {
                if (!name.contains(' ')) {
                    offer(name, kind);
                }
            }
        }
        for (const std::string& name : members_in_scope(document.item_at(cursor))) {
            offer(name, CompletionKind::Function);
        }
        for (const Symbol& local : local_symbols(document, cursor)) {
            offer(local.name, CompletionKind::Variable, local.description);
        }
    }
    Json list = Json::array();
    for (auto& [label, entry] : offers) {
        list.push_back(std::move(entry));
    }
    return list;
}

SymbolKind kind_of(const std::string& keyword) {
    static const std::map<std::string, SymbolKind> kinds = {
        {"type", SymbolKind::Class},        {"Tactic", SymbolKind::Method},
        {"function", SymbolKind::Function}, {"predicate", SymbolKind::Function},
        {"const", SymbolKind::Constant},    {"lemma", SymbolKind::Constant},
        {"axiom", SymbolKind::Constant},    {"procedure", SymbolKind::Function}};
    const auto found = kinds.find(keyword);
    return found == kinds.end() ? SymbolKind::Module : found->second;
}

Json nested_outline(const Request& request) {
    const Document& document = request.document;
    const SymbolKind step_kind =
        request.client.all_symbol_kinds ? SymbolKind::Event : SymbolKind::Field;
    const auto entry = [&](std::string_view name, std::string_view detail, SymbolKind kind,
                           Span whole, Span selected) {
        whole = {std::min(whole.begin, selected.begin), std::max(whole.end, selected.end)};
        return Json{{"name", name},
                    {"detail", detail},
                    {"kind", static_cast<int>(kind)},
                    {"range", range_of(whole, document.positions())},
                    {"selectionRange", range_of(selected, document.positions())}};
    };
    const auto add_steps = [&](Json& parent, const engine::Development& development) {
        for (const Span step : editing::step_spans(development)) {
            const std::string_view text = step.of(document.text());
            parent["children"].push_back(
                entry(text.substr(0, text.find_first_of("(\n")), "", step_kind, step, step));
        }
    };
    Json entries = Json::array();
    for (const NamedItem& item : document.module().items) {
        if (item.name.empty()) {
            continue;
        }
        Json& own = entries.emplace_back(entry(item.name, item.kind, kind_of(item.kind),
                                               span_of(item.place), span_of(item.name_place)));
        if (const auto development = item.as<engine::Development>()) {
            add_steps(own, *development);
        } else if (const auto module = item.as<engine::WrittenModule>()) {
            for (const engine::WrittenPart& part : module->parts) {
                if (const Span span = span_of(part.place); part.place.begin != item.place.begin) {
                    own["children"].push_back(entry(part.name, "", SymbolKind::Method, span, span));
                    add_steps(own["children"].back(),
                              part.steps ? *part.steps : engine::Development());
                }
            }
        }
    }
    return entries;
}

Json outline(const Request& request) {
    Json tree = nested_outline(request);
    if (request.client.nested_symbols) {
        return tree;
    }
    const Json& uri = request.parameters.at("textDocument").at("uri");
    Json list = Json::array();
    const auto add = [&](this const auto& self, const Json& entry, const Json& container) -> void {
        list.push_back({{"name", entry["name"]},
                        {"kind", entry["kind"]},
                        {"location", {{"uri", uri}, {"range", entry["range"]}}}});
        if (!container.is_null()) {
            list.back()["containerName"] = container;
        }
        for (const Json& inner : entry.value("children", Json::array())) {
            self(inner, entry["name"]);
        }
    };
    for (const Json& item : tree) {
        add(item, nullptr);
    }
    return list;
}

} // namespace

Handler handler_of(std::string_view method) {
    static const std::map<std::string_view, Handler> handlers = {
        {"textDocument/hover", hover},
        {"textDocument/definition", definition},
        {"textDocument/completion", completion},
        {"textDocument/formatting", formatting},
        {"textDocument/codeAction", code_actions},
        {"textDocument/documentSymbol", outline}};
    const auto found = handlers.find(method);
    return found == handlers.end() ? nullptr : found->second;
}

Json capabilities() {
    constexpr int incremental = 2;
    return {{"positionEncoding", "utf-16"},
            {"textDocumentSync", {{"openClose", true}, {"change", incremental}, {"save", true}}},
            {"hoverProvider", true},
            {"definitionProvider", true},
            {"documentFormattingProvider", true},
            {"codeActionProvider", true},
            {"completionProvider", Json::object()},
            {"documentSymbolProvider", true}};
}

} // namespace uriel::ide::lsp
