#include "ide/editing/document.hpp"

#include "engine/tactics/development.hpp"
#include "frontend/angel/items.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

namespace uriel::ide::editing {
namespace {

using frontend::angel::NamedItem;
using frontend::angel::Token;
using frontend::angel::TokenKind;

/// The import that names the file or, if that is imported by way of another, the first import.
Span import_of(const std::vector<Token>& tokens, const std::filesystem::path& file) {
    Span found;
    for (std::size_t i = 1; i < tokens.size(); ++i) {
        if (tokens[i - 1].is("import") && tokens[i].kind == TokenKind::String &&
            (found.end == 0 ||
             std::filesystem::path(tokens[i].text).filename() == file.filename())) {
            found = span_of(tokens[i].place);
        }
    }
    return found;
}

/// A function and a development may share both a name and a line. Then `is_of_its_kind` decides.
const NamedItem* item_called(const std::vector<NamedItem>& items, const std::string& name, int line,
                             const auto& is_of_its_kind) {
    const NamedItem* found = nullptr;
    for (const NamedItem& item : items) {
        if (item.place.line == line && item.name == name &&
            (found == nullptr || is_of_its_kind(item))) {
            found = &item;
        }
    }
    return found;
}

} // namespace

std::vector<Span> step_spans(const engine::Development& development) {
    std::vector<Span> spans;
    for (const engine::WrittenStep& step : development.steps) {
        spans.push_back(span_of(step.place));
    }
    return spans;
}

Document::Document(const std::string& path, std::string_view text, frontend::LoadOptions options)
    : source_(std::make_shared<frontend::SourceFile>(path, text)), options_(std::move(options)),
      positions_(source_->text()), tokens_(frontend::angel::tokenise(source_->text())),
      module_(frontend::angel::read_module(source_, options_, true)) {}

const NamedItem* Document::item_of(const driver::Job& job) const {
    return item_called(module_.items, job.task.name, job.task.line, [&](const NamedItem& item) {
        return std::ranges::contains(frontend::angel::item_kinds(), item.kind,
                                     &frontend::angel::ItemKind::keyword) ==
               bool(job.task.executable);
    });
}

const NamedItem* Document::item_of(const report::ItemResult& result) const {
    return item_called(module_.items, result.name, result.line,
                       [&](const NamedItem& item) { return item.kind == result.kind; });
}

const NamedItem* Document::item_at(std::size_t offset) const {
    const auto found = std::ranges::find_if(
        module_.items, [&](const NamedItem& item) { return span_of(item.place).holds(offset); });
    return found == module_.items.end() ? nullptr : &*found;
}

std::vector<driver::Job> Document::jobs(bool imported) const {
    frontend::Loaded own{.source = source_};
    std::ranges::copy_if(
        module_.tasks, std::back_inserter(own.tasks),
        [&](const engine::Task& task) { return task.imported_from.empty() != imported; });
    return driver::take_jobs(own);
}

Problem Document::problem(const frontend::Diagnostic& error) const {
    const auto [line, column] = error.position;
    if (error.file != source_->path()) {
        return {import_of(tokens_, error.file),
                fmt::format("{}:{}:{}: {}", error.file, line, column, error.message)};
    }
    const std::size_t begin = positions_.offset(line, column);
    const auto token = std::ranges::partition_point(
        tokens_, [&](const Token& each) { return each.place.begin < begin; });
    const bool on_token = token != tokens_.end() && token->place.begin == begin;
    return {{begin, on_token ? token->place.end : begin}, error.message};
}

std::vector<Span> Document::step_spans(const report::ItemResult& result) const {
    const NamedItem* item = item_of(result);
    const auto development = item != nullptr ? item->as<engine::Development>() : nullptr;
    std::vector<Span> spans = development ? editing::step_spans(*development) : std::vector<Span>();
    if (spans.size() != result.steps.size()) {
        spans.clear();
        for (const report::StepResult& step : result.steps) {
            spans.push_back(line_span(step.line > 0 ? step.line : result.line));
        }
    }
    return spans;
}

Span Document::line_span(int line) const {
    const std::string_view whole = source_->line(line);
    const std::size_t start = positions_.offset(line, 1);
    const std::size_t end = whole.find_last_not_of(" \t") + 1;
    return {start + std::min(whole.find_first_not_of(" \t"), end), start + end};
}

} // namespace uriel::ide::editing
