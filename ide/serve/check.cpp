#include "ide/serve/check.hpp"

#include "engine/laws/correctness.hpp"
#include "engine/tactics/development.hpp"
#include "ide/editing/progress.hpp"
#include "ide/editing/rules.hpp"
#include "ide/serve/items.hpp"
#include "report/json/json.hpp"

#include <algorithm>
#include <ranges>

#include <nlohmann/json.hpp>

namespace uriel::ide::serve {
namespace {

using editing::Rule;
using editing::Span;
using editing::span_of;
using OrderedJson = nlohmann::ordered_json;

std::string event_line(const OrderedJson& event) {
    return event.dump(-1, ' ', false, OrderedJson::error_handler_t::replace);
}

OrderedJson json_of(const report::ItemResult& result) {
    return OrderedJson::parse(report::to_json(result));
}

OrderedJson with_pending_statuses(OrderedJson result) {
    result["status"] = "pending";
    for (const char* part : {"steps", "obligations"}) {
        for (OrderedJson& entry : result[part]) {
            if (entry["status"] == "unproved") {
                entry["status"] = "pending";
            }
        }
    }
    return result;
}

class Check {
public:
    Check(const editing::Document& document, const Stamps& imports, const editing::Say& write)
        : document_(document), imports_(imports), write_(write) {}

    void run(const CheckOrder& order, editing::Checker& checker,
             const editing::Abandoned& abandoned) {
        std::vector<driver::Job> all = document_.jobs_with_parts();
        const std::vector<std::string> keys = keys_of(document_, all);
        write_(event_line(outline(all, keys)));
        std::vector<driver::Job> jobs;
        for (const bool first : {true, false}) {
            for (std::size_t i = 0; i < all.size(); ++i) {
                const bool is_named = keys[i] == order.first || all[i].task.name == order.first;
                if (is_named == first && (first || !order.only)) {
                    jobs.push_back(all[i]);
                    items_.push_back({i, document_.item_of(all[i]), bool(all[i].task.executable)});
                }
            }
        }
        const driver::BatchObserver observer{.derived = std::bind_front(&Check::derived, this),
                                             .decided = std::bind_front(&Check::decided, this),
                                             .finished = std::bind_front(&Check::finished, this)};
        const auto imported = order.only ? std::vector<driver::Job>() : document_.imported_jobs();
        if (const auto report = checker.check(std::move(jobs), imported, observer, abandoned)) {
            write_(event_line({{"type", "done"},
                               {"problems", problems(report->errors)},
                               {"notices", report->notices}}));
        }
    }

private:
    struct Item {
        std::size_t number; ///< in the outline
        const frontend::angel::NamedItem* written;
        bool runs;
        std::optional<editing::ItemProgress> progress;
    };

    [[nodiscard]] OrderedJson span(Span bytes) const {
        const editing::Positions& positions = document_.positions();
        return {{"from", positions.units(bytes.begin)}, {"to", positions.units(bytes.end)}};
    }

    [[nodiscard]] OrderedJson span(const frontend::angel::NamedItem* item, int line) const {
        return span(item != nullptr ? span_of(item->place) : document_.line_span(line));
    }

    [[nodiscard]] OrderedJson problems(const frontend::Diagnostics& errors) const {
        OrderedJson all = OrderedJson::array();
        for (const frontend::Diagnostic& error : errors) {
            const editing::Problem problem = document_.problem(error);
            all.push_back(span(problem.span));
            all.back()["message"] = problem.message;
        }
        return all;
    }

    [[nodiscard]] OrderedJson describe(const Rule& rule) const {
        OrderedJson json = {{"keyword", rule.keyword()},     {"name", rule.name},
                            {"spellings", rule.spellings()}, {"signature", rule.signature},
                            {"doc", rule.documentation},     {"parameters", OrderedJson::array()}};
        for (const auto& [name, kind, optional] : rule.parameters) {
            json["parameters"].push_back({{"name", name}, {"kind", kind}, {"optional", optional}});
        }
        if (rule.tactic != nullptr) {
            json["source"] = rule.tactic->text;
            for (const frontend::angel::NamedItem& item : document_.module().items) {
                if (item.kind == "Tactic" && item.name == rule.name) {
                    json["span"] = span(span_of(item.place));
                }
            }
        }
        return json;
    }

    [[nodiscard]] OrderedJson outline(const std::vector<driver::Job>& jobs,
                                      const std::vector<std::string>& keys) const {
        OrderedJson event = {{"type", "outline"},
                             {"problems", problems(document_.module().errors)},
                             {"items", OrderedJson::array()},
                             {"rules", OrderedJson::array()},
                             {"imports", imports_}};
        for (const auto& [job, key] : std::views::zip(jobs, keys)) {
            const frontend::angel::NamedItem* item = document_.item_of(job);
            event["items"].push_back({{"key", key},
                                      {"kind", item != nullptr ? item->kind : ""},
                                      {"name", job.task.name},
                                      {"span", span(item, job.task.line)}});
        }
        for (const Rule& rule : editing::rules_in(document_.module().environment.names)) {
            event["rules"].push_back(describe(rule));
        }
        return event;
    }

    void derived(std::size_t position, const engine::Item& taken) {
        Item& item = items_[position];
        const report::ItemResult& result = item.progress.emplace(taken).result();
        OrderedJson entry = {{"result", with_pending_statuses(json_of(result))},
                             {"span", span(item.written, taken.line)},
                             {"steps", OrderedJson::array()}};
        for (const Span step : document_.step_spans(result)) {
            entry["steps"].push_back(span(step));
        }
        const auto development =
            item.written != nullptr ? item.written->as<engine::Development>() : nullptr;
        if (development && taken.correctness) {
            entry["derivation"] = choices_in(taken.correctness->refinement.after(), *development);
            entry["derivation"]["end"] =
                document_.positions().units(development->place.end - std::size("end") + 1);
        }
        if (item.runs && !taken.incomplete && taken.kind != "module") {
            entry["inputs"] = inputs_of(item.written);
        }
        write_(event_line({{"type", "derived"}, {"item", item.number}, {"entry", entry}}));
    }

    void decided(std::size_t position, const obligations::ObligationPtr& obligation,
                 const obligations::Verdict& verdict) {
        Item& item = items_[position];
        if (const auto settled = item.progress->record(obligation, verdict)) {
            const OrderedJson alone =
                json_of({.obligations = {item.progress->result().obligations[*settled]}});
            write_(event_line({{"type", "decided"},
                               {"item", item.number},
                               {"position", *settled},
                               {"verdict", alone["obligations"][0]}}));
        }
    }

    void finished(std::size_t position, const report::ItemResult* result) {
        items_[position].progress.reset();
        if (result != nullptr) {
            write_(event_line({{"type", "judged"},
                               {"item", items_[position].number},
                               {"result", json_of(*result)}}));
        }
    }

    const editing::Document& document_;
    const Stamps& imports_;
    const editing::Say& write_;
    std::vector<Item> items_; // in the order of the jobs
};

} // namespace

void stream_check(const editing::Document& document, const Stamps& imports, const CheckOrder& order,
                  editing::Checker& checker, const editing::Say& write,
                  const editing::Abandoned& abandoned) {
    Check(document, imports, write).run(order, checker, abandoned);
}

std::string failure_event(const std::string& reason) {
    const OrderedJson problem = {{"from", 0}, {"to", 0}, {"message", reason}};
    return event_line({{"type", "done"},
                       {"problems", OrderedJson::array({problem})},
                       {"notices", OrderedJson::array()}});
}

} // namespace uriel::ide::serve
