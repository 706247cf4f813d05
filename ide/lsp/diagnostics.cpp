#include "ide/lsp/diagnostics.hpp"

#include "ide/editing/progress.hpp"
#include "report/results/findings.hpp"
#include "report/results/holes.hpp"

#include <chrono>
#include <map>
#include <mutex>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::ide::lsp {
namespace {

using editing::Span;
using report::Status;
using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds interim_period{120};

enum class Severity : int { Error = 1, Warning = 2, Information = 3 };

class Findings {
public:
    Findings(const editing::Document& document, const Publish& publish)
        : document_(document), publish_(publish) {}

    void derived(std::size_t position, const engine::Item& item) {
        const std::lock_guard guard(lock_);
        add(position, progress_.emplace(position, item).first->second.result(), false);
    }

    void decided(std::size_t position, const obligations::ObligationPtr& obligation,
                 const obligations::Verdict& verdict) {
        const std::lock_guard guard(lock_);
        if (verdict.outcome == report::Outcome::Refuted) {
            progress_.at(position).record(obligation, verdict);
            add(position, progress_.at(position).result(), false);
        }
    }

    void finished(std::size_t position, const report::ItemResult* result) {
        const std::lock_guard guard(lock_);
        progress_.erase(position);
        if (result != nullptr) {
            add(position, *result, true);
        }
    }

    void publish_if_due() {
        const std::lock_guard guard(lock_);
        if (changed_ && Clock::now() >= due_) {
            publish({}, false);
        }
    }

    void publish(const report::Report& report, bool complete) {
        Json all = Json::array();
        for (const frontend::Diagnostics* errors : {&document_.module().errors, &report.errors}) {
            for (const frontend::Diagnostic& error : *errors) {
                const editing::Problem problem = document_.problem(error);
                all.push_back(diagnostic(problem.span, Severity::Error, "error", problem.message));
            }
        }
        for (const auto& [position, found] : by_item_) {
            all.insert(all.end(), found.begin(), found.end());
        }
        for (const std::string& notice : report.notices) {
            all.push_back(diagnostic({}, Severity::Warning, "warning", notice));
        }
        publish_(std::move(all), complete);
        changed_ = false;
        due_ = Clock::now() + interim_period;
    }

private:
    [[nodiscard]] Json diagnostic(Span span, Severity severity, std::string_view code,
                                  const std::string& message) const {
        return {{"range", range_of(span, document_.positions())},
                {"severity", static_cast<int>(severity)},
                {"code", code},
                {"source", "uriel"},
                {"message", message}};
    }

    /// Before an item is judged, only a failure or a counterexample is final.
    void add(std::size_t position, const report::ItemResult& result, bool judged) {
        const auto* item = document_.item_of(result);
        const Span name =
            item != nullptr ? editing::span_of(item->name_place) : document_.line_span(result.line);
        std::map<std::string_view, Span> places;
        const std::vector<Span> spans = document_.step_spans(result);
        for (std::size_t i = 0; i < spans.size(); ++i) {
            places.emplace(result.steps[i].id, spans[i]);
        }
        for (const report::ObligationResult& owed : result.obligations) {
            places.emplace(owed.id, places.at(owed.step));
        }
        Json& found = by_item_[position] = Json::array();
        for (const report::Finding& finding : report::findings_of(result)) {
            const Severity severity = finding.status <= Status::Refuted      ? Severity::Error
                                      : finding.status == Status::Incomplete ? Severity::Information
                                                                             : Severity::Warning;
            const auto place = places.find(finding.id);
            if (judged || severity == Severity::Error) {
                found.push_back(diagnostic(place == places.end() ? name : place->second, severity,
                                           to_string(finding.status), to_string(finding)));
            }
        }
        for (const engine::Hole& hole : result.holes) {
            if (!hole.filling.empty() && hole.file == document_.source().path()) {
                const Span span = hole.begin < hole.end ? Span{hole.begin, hole.end}
                                                        : document_.line_span(hole.line);
                found.push_back(diagnostic(span, Severity::Information, "found",
                                           fmt::format("found {} {}", report::subject_of(hole),
                                                       fmt::join(report::lines_of(hole), "\n"))));
            }
        }
        for (const std::string& warning : result.warnings) {
            found.push_back(diagnostic(name, Severity::Warning, "warning", warning));
        }
        changed_ = true;
    }

    const editing::Document& document_;
    const Publish& publish_;
    std::mutex lock_;
    std::map<std::size_t, editing::ItemProgress> progress_;
    std::map<std::size_t, Json> by_item_;
    bool changed_ = true;
    Clock::time_point due_ = Clock::now() + interim_period;
};

} // namespace

void diagnose(const editing::Document& document, editing::Checker& checker,
              const editing::Abandoned& abandoned, const Publish& publish) {
    Findings findings(document, publish);
    const driver::BatchObserver observer{.derived = std::bind_front(&Findings::derived, &findings),
                                         .decided = std::bind_front(&Findings::decided, &findings),
                                         .finished =
                                             std::bind_front(&Findings::finished, &findings)};
    const auto report = checker.check(document.jobs(), document.imported_jobs(), observer, [&] {
        if (abandoned()) {
            return true;
        }
        findings.publish_if_due();
        return false;
    });
    if (report && !abandoned()) {
        findings.publish(*report, true);
    }
}

} // namespace uriel::ide::lsp
