#include "cli/verify/verification.hpp"

#include "cli/core/console.hpp"
#include "cli/core/interruption.hpp"
#include "cli/verify/progress_bar.hpp"
#include "cli/verify/proving.hpp"
#include "driver/output.hpp"
#include "driver/run.hpp"
#include "report/text/terminal.hpp"

#include <atomic>
#include <charconv>
#include <future>
#include <iostream>
#include <limits>
#include <map>

#include <unistd.h>

namespace uriel::cli {
namespace {

report::Shard parse_shard(const std::string& text) {
    constexpr std::size_t most_shards = 1'000'000;
    report::Shard shard{0, 0};
    const char* end = text.data() + text.size();
    const char* slash = std::from_chars(text.data(), end, shard.index).ptr;
    if (*slash != '/' || std::from_chars(slash + 1, end, shard.count).ptr != end ||
        shard.index < 1 || shard.index > shard.count || shard.count > most_shards) {
        throw UsageError("--shard takes K/N, with K from 1 to N, not '" + text + "'");
    }
    return shard;
}

/// Prints items in the order of their jobs, each as soon as those before it have been.
class Listing {
public:
    Listing(ProgressBar& bar, report::Denied denied) : bar_(bar), denied_(denied) {}

    void add(std::size_t position, const report::ItemResult* item) {
        waiting_[position] = item;
        std::string text;
        while (const auto next = waiting_.extract(printed_)) {
            text += next.mapped() == nullptr ? "" : text_of(*next.mapped());
            ++printed_;
            listed_ += next.mapped() == nullptr ? 0 : 1;
        }
        if (!text.empty()) {
            bar_.clear();
            std::cout << text << std::flush;
        }
    }

    /// Those that an interruption has kept waiting.
    void add_rest(const report::Report& report) {
        for (; listed_ < report.items.size(); ++listed_) {
            std::cout << report::to_text(report.items[listed_], style_);
        }
    }

private:
    [[nodiscard]] std::string text_of(const report::ItemResult& item) const {
        if (!denied_.axioms && !denied_.warnings && !denied_.holes) {
            return report::to_text(item, style_);
        }
        report::ItemResult judged = item;
        report::deny(judged, denied_);
        return report::to_text(judged, style_);
    }

    ProgressBar& bar_;
    report::Denied denied_;
    report::Style style_ = style_of(STDOUT_FILENO);
    std::map<std::size_t, const report::ItemResult*> waiting_;
    std::size_t printed_ = 0; // jobs
    std::size_t listed_ = 0;  // those of them that had a result
};

void hand_over(const driver::Run& run, const report::Report& report, const Delivery& delivery) {
    print_errors(run.late_errors());
    print_notices(report);
    if (delivery.is_console_text()) {
        std::cout << report::summary(report, style_of(STDOUT_FILENO));
        flush_output();
    } else {
        delivery.write(report);
    }
}

report::Report prove(driver::Run& run, const Delivery& delivery, const LongRun& long_run) {
    constexpr unsigned seconds_to_report = 120;
    driver::Proving& proving = run.proving();
    std::atomic<bool> stop = false;
    std::promise<void> reported;
    const Interruption interruption([&] {
        stop = true;
        proving.prover().cancel();
        proving.save();
        std::cerr << (isatty(STDERR_FILENO) != 0 ? "\n" : "");
        print_error("interrupted");
        if (long_run.reports_in_part) {
            alarm(seconds_to_report);
            reported.get_future().wait();
            driver::discard_draft();
        }
    });
    const std::unique_ptr<std::promise<void>, void (*)(std::promise<void>*)> at_exit(
        &reported, [](std::promise<void>* promise) { promise->set_value(); });
    ProgressBar bar(long_run.logs_progress);
    Listing listing(bar, delivery.denied());
    driver::BatchObserver observer{
        .progressed = [&](const driver::BatchProgress& progress) { bar.show(progress); },
        .stop = &stop,
        .salvages = long_run.reports_in_part};
    observer.finished = [&](std::size_t position, const report::ItemResult* item) {
        if (delivery.is_console_text() && !stop) {
            listing.add(position, item);
            if (!std::cout) { // nobody is reading any more
                stop = true;
                proving.prover().cancel();
            }
        }
    };
    report::Report report = run.prove(observer);
    bar.clear();
    report::deny(report, delivery.denied());
    if (long_run.reports_in_part) { // a signal now waits for the report
        if (delivery.is_console_text()) {
            listing.add_rest(report);
        }
        hand_over(run, report, delivery);
    }
    return report;
}

} // namespace

std::vector<Parameter> loading_parameters() {
    return {
        {.name = "--rules",
         .help = "Also try these rules on B goals that the solvers leave; may be repeated",
         .value = "FILE",
         .repeats = true},
        {.name = "--maxint",
         .help = "B's MAXINT",
         .value = "N",
         .fallback = std::to_string(logic::sets::IntegerBounds().max_int)},
        {.name = "--minint",
         .help = "B's MININT",
         .value = "N",
         .fallback = std::to_string(logic::sets::IntegerBounds().min_int)},
    };
}

frontend::LoadOptions load_options_of(const Arguments& arguments) {
    using Limits = std::numeric_limits<std::int64_t>;
    frontend::LoadOptions options;
    options.bounds = {arguments.integer("--minint", Limits::min(), 0),
                      arguments.integer("--maxint", 1, Limits::max())};
    options.rule_files = arguments.list("--rules");
    return options;
}

std::vector<Parameter> selection_parameters() {
    const std::vector<Parameter> items = {
        {.name = "PATH",
         .help = "Files or folders of .angel, .pog, .pmm, .bpo and .smt2",
         .required = true,
         .repeats = true},
        {.name = "--only",
         .help = "Verify only the items of this name; may be repeated",
         .value = "NAME",
         .repeats = true},
    };
    return joined({items, loading_parameters()});
}

driver::Selection selection_of(const Arguments& arguments) {
    driver::Selection selection{arguments.list("PATH"), arguments.list("--only")};
    selection.options = load_options_of(arguments);
    if (arguments.has("--shard")) {
        selection.shard = parse_shard(arguments.text("--shard"));
    }
    return selection;
}

Verification verify(const driver::Selection& selection, const driver::ProvingOptions& options,
                    const Delivery& delivery, const LongRun& long_run) {
    driver::Run run(selection, options);
    print_errors(run.inputs().errors);

    const report::Report report = prove(run, delivery, long_run);
    if (!long_run.reports_in_part) {
        const Interruption interruption(driver::discard_draft);
        hand_over(run, report, delivery);
    }
    return {driver::exit_status(report), run.inputs().files};
}

} // namespace uriel::cli
