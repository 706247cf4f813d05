#include "ide/serve/check.hpp"

#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/tactics/development.hpp"
#include "engine/theory/facts.hpp"
#include "ide/editing/fit.hpp"
#include "ide/editing/progress.hpp"
#include "report/json/json.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace uriel::ide::serve {
namespace {

using editing::Rule;
using editing::Span;
using editing::span_of;
using engine::Form;
using engine::Program;
using OrderedJson = nlohmann::ordered_json;

/// Each target lists what fits it, so a program with very many is offered only its first.
constexpr std::size_t most_targets = 200;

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

OrderedJson target(const std::string& at, const std::string& title,
                   const std::vector<Program>& programs, const std::vector<Rule>& rules) {
    OrderedJson fits = OrderedJson::array();
    for (const Rule& rule : rules) {
        if (std::ranges::any_of(programs, std::bind_front(editing::could_fit, std::cref(rule)))) {
            fits.push_back(fmt::format("{} {}", rule.keyword(), rule.name));
        }
    }
    return {{"at", at}, {"title", title}, {"fits", fits}};
}

/// A long specification has its postcondition on a line of its own.
std::string parted(std::string text, const Program& specification) {
    constexpr std::size_t longest_line = 44;
    const std::string tail = ", " + logic::to_string(specification.post()) + "]";
    if (text.size() > longest_line && text.ends_with(tail)) {
        text[text.size() - tail.size() + 1] = '\n';
    }
    return text;
}

/// The program cut at its open specifications, and all that a next step could work on.
OrderedJson choices_in(const Program& program, const engine::Development& development) {
    const std::vector<Rule> rules = editing::rules_in(development.names);
    const engine::Listing listing = engine::to_listing(program);
    const auto open = engine::open_specifications(program, development.scope);
    OrderedJson pieces = OrderedJson::array();
    OrderedJson targets = OrderedJson::array();
    std::size_t printed = 0;
    for (std::size_t i = 0; i < std::min(open.size(), most_targets); ++i) {
        const auto [begin, end] = listing.specifications.at(i);
        pieces.push_back({{"text", listing.text.substr(printed, begin - printed)}});
        pieces.push_back(
            {{"text", parted(listing.text.substr(begin, end - begin), open[i].statement)},
             {"target", i}});
        targets.push_back(
            target(i == 0 ? "" : fmt::format("at {}", i + 1), "", {open[i].statement}, rules));
        printed = end;
    }
    pieces.push_back({{"text", listing.text.substr(printed)}});
    targets.push_back(target("at program", "the whole program", {program}, rules));
    engine::visit(program, [&](const Program& part) {
        if (part.is(Form::ProcBlock)) {
            targets.push_back(target("at proc " + part.name(), "procedure " + part.name(),
                                     {part, part.body()}, rules));
        }
        return part.contains(Form::ProcBlock);
    });
    return {{"pieces", pieces}, {"targets", targets}};
}

OrderedJson inputs_of(const engine::Development& development) {
    OrderedJson inputs = OrderedJson::array();
    for (const engine::Meaning* meaning : development.scope.visible()) {
        inputs.push_back(
            {{"name", meaning->name}, {"type", logic::to_string(meaning->declaration.domain)}});
    }
    return inputs;
}

class Check {
public:
    Check(const editing::Document& document, const editing::Say& write)
        : document_(document), write_(write) {}

    void run(const CheckOrder& order, editing::Checker& checker,
             const editing::Abandoned& abandoned) {
        std::vector<driver::Job> all = document_.jobs();
        write_(event_line(outline(all)));
        std::vector<driver::Job> jobs;
        for (const bool first : {true, false}) {
            for (std::size_t i = 0; i < all.size(); ++i) {
                if ((all[i].task.name == order.first) == first && (first || !order.only)) {
                    jobs.push_back(all[i]);
                    items_.push_back({i, item_of(all[i]), bool(all[i].task.executable)});
                }
            }
        }
        for (std::size_t i = 0; i < jobs.size(); ++i) {
            keep_program(jobs[i], items_[i]);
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
        std::shared_ptr<const engine::Development> development;
        Program program;
        std::optional<editing::ItemProgress> progress;
    };

    [[nodiscard]] const frontend::angel::NamedItem* item_of(const driver::Job& job) const {
        return document_.item_named(job.task.name, job.task.line);
    }

    /// A task gives its program only as text, and the page needs to know its parts.
    static void keep_program(driver::Job& job, Item& item) {
        item.development =
            item.written != nullptr ? item.written->as<engine::Development>() : nullptr;
        if (item.development) {
            job.task.derive = [&item](obligations::Prover& prover) {
                engine::Derived derived = engine::derive(*item.development, prover);
                item.program = derived.program;
                std::ranges::copy(item.written->warnings,
                                  std::back_inserter(derived.item.warnings));
                engine::require_members(derived.item, item.written->subsets, prover);
                return std::move(derived.item);
            };
        }
    }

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

    [[nodiscard]] OrderedJson outline(const std::vector<driver::Job>& jobs) const {
        OrderedJson event = {{"type", "outline"},
                             {"problems", problems(document_.module().errors)},
                             {"items", OrderedJson::array()},
                             {"rules", OrderedJson::array()}};
        for (const driver::Job& job : jobs) {
            const frontend::angel::NamedItem* item = item_of(job);
            event["items"].push_back({{"kind", item != nullptr ? item->kind : ""},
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
        if (item.development) {
            entry["derivation"] = choices_in(item.program, *item.development);
            entry["derivation"]["end"] =
                document_.positions().units(item.development->place.end - std::size("end") + 1);
        }
        if (item.runs && !taken.incomplete) {
            entry["inputs"] =
                item.development ? inputs_of(*item.development) : OrderedJson::array();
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
    const editing::Say& write_;
    std::vector<Item> items_; // in the order of the jobs
};

} // namespace

void stream_check(const editing::Document& document, const CheckOrder& order,
                  editing::Checker& checker, const editing::Say& write,
                  const editing::Abandoned& abandoned) {
    Check(document, write).run(order, checker, abandoned);
}

std::string failure_event(const std::string& reason) {
    const OrderedJson problem = {{"from", 0}, {"to", 0}, {"message", reason}};
    return event_line({{"type", "done"},
                       {"problems", OrderedJson::array({problem})},
                       {"notices", OrderedJson::array()}});
}

} // namespace uriel::ide::serve
