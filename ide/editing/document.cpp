#include "ide/editing/document.hpp"

#include "engine/modules/written.hpp"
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

std::vector<Span> step_spans(const NamedItem& item) {
    if (const auto development = item.as<engine::Development>()) {
        return step_spans(*development);
    }
    std::vector<Span> spans;
    if (const auto module = item.as<engine::WrittenModule>()) {
        for (const engine::WrittenPart& part : module->parts) {
            spans.append_range(part.steps ? step_spans(*part.steps) : std::vector<Span>());
        }
    }
    std::ranges::sort(spans, {}, &Span::begin);
    return spans;
}

Document::Document(const std::string& path, std::string_view text, frontend::LoadOptions options)
    : source_(std::make_shared<frontend::SourceFile>(path, text)), options_(std::move(options)),
      positions_(source_->text()), tokens_(frontend::angel::tokenise(source_->text())),
      module_(frontend::angel::read_module(source_, options_, true)) {
    for (const NamedItem& item : module_.items) {
        add_parts(item);
    }
}

void Document::add_parts(const NamedItem& module) {
    const auto written = module.as<engine::WrittenModule>();
    if (!written || (!written->refines &&
                     std::ranges::none_of(written->parts, &engine::WrittenPart::has_body))) {
        return;
    }
    for (const engine::WrittenPart& part : written->parts) {
        // A step is added before the `end`, which an `initially` may lack, if it is written at all.
        if (part.place.begin != module.place.begin &&
            span_of(part.place).of(text()).ends_with("end")) {
            parts_.push_back({"procedure", module.name + "." + part.name, part.place, part.place,
                              part.steps ? std::any(part.steps) : std::any(part.code)});
        }
    }
}

std::vector<driver::Job> Document::jobs_with_parts() const {
    frontend::Loaded own{.source = source_};
    for (const driver::Job& job : jobs()) {
        own.tasks.push_back(job.task);
        const NamedItem* item = item_of(job);
        const auto module = item != nullptr ? item->as<engine::WrittenModule>() : nullptr;
        for (const engine::WrittenPart& part :
             module ? std::span(module->parts) : std::span<const engine::WrittenPart>()) {
            const std::string name = item->name + "." + part.name;
            if (std::ranges::contains(parts_, name, &NamedItem::name)) {
                own.tasks.push_back(
                    {name, part.place.line, [part, name](obligations::Prover& prover) {
                         engine::Item alone = engine::build_procedure(part, prover).item;
                         alone.name = name;
                         return alone;
                     }});
            }
        }
    }
    return driver::take_jobs(own);
}

const NamedItem* Document::item_of(const driver::Job& job) const {
    const bool is_part = job.task.name.contains('.');
    return item_called(
        is_part ? parts_ : module_.items, job.task.name, job.task.line, [&](const NamedItem& item) {
            const bool runs = item.kind == "procedure" ||
                              std::ranges::contains(frontend::angel::item_kinds(), item.kind,
                                                    &frontend::angel::ItemKind::keyword);
            return runs == bool(job.task.executable);
        });
}

const NamedItem* Document::item_of(const report::ItemResult& result) const {
    return item_called(result.name.contains('.') ? parts_ : module_.items, result.name, result.line,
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
    const std::vector<Span> written =
        item != nullptr ? editing::step_spans(*item) : std::vector<Span>();
    std::vector<Span> spans;
    auto next = written.begin();
    for (const report::StepResult& step : result.steps) {
        spans.push_back(!step.tactic.empty() && next != written.end()
                            ? *next++
                            : line_span(step.line > 0 ? step.line : result.line));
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
