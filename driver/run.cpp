#include "driver/run.hpp"

#include "report/text/style.hpp"

#include <fmt/format.h>

namespace uriel::driver {

Run::Run(const Selection& selection, const ProvingOptions& options)
    : proving_(options), inputs_(load_inputs(selection, proving_.prover().options().jobs)) {}

report::Report Run::prove(const BatchObserver& observer) {
    std::vector<bool> has_result(inputs_.jobs.size());
    BatchObserver noting = observer;
    noting.finished = [&](std::size_t position, const report::ItemResult* item) {
        has_result[position] = item != nullptr;
        if (observer.finished) {
            observer.finished(position, item);
        }
    };
    report::Report report = run_batch(std::move(inputs_.jobs), proving_.prover(), noting);
    for (std::string& warning : proving_.save()) {
        report.notices.push_back(std::move(warning));
    }
    if ((report.shard = inputs_.shard)) {
        std::size_t job = 0;
        std::erase_if(report.shard->positions,
                      [&](std::size_t /*position*/) { return !has_result[job++]; });
    }
    if (observer.salvages && observer.stop != nullptr && *observer.stop) {
        report.partial = true;
        report.notices.push_back(
            fmt::format("this report is partial: the run was interrupted, and it holds {} of {}",
                        report.items.size(), report::counted(has_result.size(), "item")));
    }
    late_errors_ = report.errors;
    report.errors.insert(report.errors.end(), inputs_.errors.begin(), inputs_.errors.end());
    report::sort_errors(report.errors);
    if (has_result.empty() && report.errors.empty() && !report.shard) {
        report.notices.emplace_back("the input holds no item that owes a proof");
    }
    report.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    return report;
}

} // namespace uriel::driver
