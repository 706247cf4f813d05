// Private to uriel: not installed.
#pragma once

#include "driver/batch.hpp"
#include "frontend/angel/lexer.hpp"
#include "frontend/angel/module.hpp"
#include "ide/editing/positions.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine {
struct Development;
}

namespace uriel::ide::editing {

inline Span span_of(engine::syntax::Place place) {
    return {place.begin, place.end};
}

std::vector<Span> step_spans(const engine::Development& development);
/// Of a development or a procedure, or of all the parts of a module, from the top.
std::vector<Span> step_spans(const frontend::angel::NamedItem& item);

struct Problem {
    Span span;
    std::string message;
};

/// One version of an `.angel` text, read and checked, with the places that an editor needs. Make it
/// on a deep stack.
class Document {
public:
    Document(const std::string& path, std::string_view text, frontend::LoadOptions options);

    [[nodiscard]] const frontend::SourceFile& source() const { return *source_; }
    [[nodiscard]] std::string_view text() const { return source_->text(); }
    [[nodiscard]] const Positions& positions() const { return positions_; }
    [[nodiscard]] const std::vector<frontend::angel::Token>& tokens() const { return tokens_; }
    [[nodiscard]] const frontend::angel::Module& module() const { return module_; }
    [[nodiscard]] const frontend::LoadOptions& options() const { return options_; }

    /// These three give null when there is none.
    [[nodiscard]] const frontend::angel::NamedItem* item_of(const driver::Job& job) const;
    [[nodiscard]] const frontend::angel::NamedItem* item_of(const report::ItemResult& result) const;
    [[nodiscard]] const frontend::angel::NamedItem* item_at(std::size_t offset) const;

    /// The file's own items that owe something, from the top.
    [[nodiscard]] std::vector<driver::Job> jobs() const { return jobs(false); }
    [[nodiscard]] std::vector<driver::Job> imported_jobs() const { return jobs(true); }
    /// The parts of modules that have steps or code, as items such as `Ring.put`. `item_of` knows
    /// them too.
    [[nodiscard]] const std::vector<frontend::angel::NamedItem>& parts() const { return parts_; }
    /// As `jobs`, with each module followed by those parts.
    [[nodiscard]] std::vector<driver::Job> jobs_with_parts() const;
    /// An error in an imported file is placed at the import.
    [[nodiscard]] Problem problem(const frontend::Diagnostic& error) const;
    /// Of the result's steps: a development's own text, or else the line that a step names.
    [[nodiscard]] std::vector<Span> step_spans(const report::ItemResult& result) const;
    /// Without the white space around it.
    [[nodiscard]] Span line_span(int line) const;

private:
    [[nodiscard]] std::vector<driver::Job> jobs(bool imported) const;
    void add_parts(const frontend::angel::NamedItem& module);

    frontend::SourcePtr source_;
    frontend::LoadOptions options_;
    Positions positions_;
    std::vector<frontend::angel::Token> tokens_;
    frontend::angel::Module module_;
    std::vector<frontend::angel::NamedItem> parts_;
};

} // namespace uriel::ide::editing
