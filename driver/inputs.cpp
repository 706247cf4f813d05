#include "driver/inputs.hpp"

#include "logic/deep_stack.hpp"
#include "obligations/cache/digest.hpp"
#include "report/results/shards.hpp"
#include "report/version.hpp"

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <set>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::driver {
namespace {

namespace fs = std::filesystem;

/// The same for all paths to one file.
std::string identity(const std::string& path) {
    std::error_code fault;
    const fs::path real = fs::canonical(path, fault);
    return fault ? path : real.string();
}

/// Atelier B leaves empty rule files in a project's folder.
bool is_unused_rule_file(const std::string& path) {
    frontend::Diagnostics ignored;
    const frontend::SourcePtr rules =
        frontend::extension_of(path) == ".pmm" ? frontend::read_source(path, ignored) : nullptr;
    return rules && frontend::is_blank(*rules);
}

void search(const fs::path& folder, std::vector<std::string>& found,
            frontend::Diagnostics& errors) {
    std::error_code fault;
    for (fs::directory_iterator entry(folder, fault), end; !fault && entry != end;
         entry.increment(fault)) {
        const std::string path = entry->path().string();
        std::error_code ignored; // what is wrong with a file is said when it is read
        if (entry->path().filename().string().starts_with('.')) {
            continue;
        }
        if (!entry->is_directory(ignored)) {
            if (frontend::is_input(path) && !is_unused_rule_file(path)) {
                found.push_back(path);
            }
        } else if (!entry->is_symlink(ignored)) {
            search(path, found, errors);
        }
    }
    if (fault) {
        errors.push_back({folder.string(), {}, "cannot read the folder: " + fault.message()});
    }
}

/// What is kept of a file once it is loaded: its text is not.
struct LoadedFile {
    std::vector<Job> jobs;
    frontend::Diagnostics errors;
    std::vector<std::string> imports;
    std::vector<std::string> unread_imports;
    std::string digest;
};

LoadedFile load_file(const std::string& path, const frontend::LoadOptions& options,
                     const frontend::SourcePtr& text = nullptr) {
    std::vector<std::string> unread;
    frontend::LoadOptions noting = options;
    noting.read_import = [&](const std::string& import, frontend::Diagnostics& errors) {
        frontend::SourcePtr source = options.read_import(import, errors);
        if (!source) {
            unread.push_back(import);
        }
        return source;
    };
    frontend::Loaded loaded = text ? frontend::load(text, noting) : frontend::load(path, noting);
    LoadedFile file{take_jobs(loaded), std::move(loaded.errors), {}, std::move(unread)};
    // Only the file's own name counts, so that shards may run in different checkouts.
    file.digest = fs::path(path).filename().string() +
                  obligations::digest(loaded.source ? loaded.source->text() : "");
    for (const frontend::SourcePtr& import : loaded.imports) {
        file.imports.push_back(import->path());
        file.digest += obligations::digest(import->text());
    }
    return file;
}

std::vector<LoadedFile> load_files(std::span<const std::string> paths,
                                   const frontend::LoadOptions& options, std::size_t threads) {
    std::vector<LoadedFile> files(paths.size());
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (std::size_t i = next++; i < paths.size(); i = next++) {
            files[i] = load_file(paths[i], options);
        }
    };
    logic::with_deep_stack(work, std::clamp<std::size_t>(paths.size(), 1, threads));
    return files;
}

/// Takes the files in order, and keeps of their jobs only those that are selected.
class Selector {
public:
    Selector(const Selection& selection, Inputs& inputs)
        : inputs_(inputs), only_(selection.only.begin(), selection.only.end()), unmatched_(only_),
          digests_(fmt::format("{} {} {}\n", report::version(), selection.options.fingerprint(),
                               fmt::join(only_, " "))) {
        inputs_.shard = selection.shard;
        for (const std::string& path : inputs_.files) {
            covered_.insert(identity(path));
        }
    }

    void add(LoadedFile file) {
        for (Job& job : file.jobs) {
            // An imported item goes with its own file if that is an input, or else with the first
            // that imports it.
            if (job.task.imported_from.empty() || !covered_.contains(identity(job.file))) {
                offer(std::move(job));
            }
        }
        for (const std::string& import : file.imports) {
            covered_.insert(identity(import));
            inputs_.files.push_back(import);
        }
        inputs_.files.insert(inputs_.files.end(), file.unread_imports.begin(),
                             file.unread_imports.end());
        inputs_.errors.insert(inputs_.errors.end(), file.errors.begin(), file.errors.end());
        digests_ += file.digest;
    }

    void finish() {
        const char* reservation = inputs_.errors.empty() ? "" : " in what could be read";
        for (const std::string& name : unmatched_) {
            inputs_.errors.push_back(
                {.message = fmt::format("--only: no item is named '{}'{}", name, reservation)});
        }
        report::sort_errors(inputs_.errors);
        if (inputs_.shard) {
            inputs_.shard->inputs = obligations::digest(digests_);
        }
    }

private:
    void offer(Job job) {
        if (!only_.empty() && !only_.contains(job.task.name)) {
            return;
        }
        unmatched_.erase(job.task.name);
        if (!inputs_.shard || deal(job, *inputs_.shard)) {
            inputs_.jobs.push_back(std::move(job));
        }
    }

    /// Whether some of the job falls to the shard. A few steps stay together, since each shard that
    /// has one must analyse the hypotheses that they share.
    static bool deal(Job& job, report::Shard& shard) {
        constexpr std::size_t most_kept_together = 4;
        const bool is_shared = shard.count > 1 && job.task.independent_steps > most_kept_together;
        const std::size_t first = shard.total_items;
        shard.total_items += is_shared ? job.task.independent_steps : 1;
        std::vector<std::size_t> own;
        for (std::size_t position = first; position < shard.total_items; ++position) {
            if (report::shard_of(position, shard.count) == shard.index) {
                own.push_back(position - first);
            }
        }
        if (own.empty()) {
            return false;
        }
        shard.positions.push_back(first);
        if (is_shared) {
            job.steps = std::move(own);
        }
        return true;
    }

    Inputs& inputs_;
    std::set<std::string> only_;
    std::set<std::string> unmatched_;
    std::string digests_;
    std::set<std::string> covered_; // the files whose items are accounted for
};

} // namespace

std::vector<std::string> find_files_in(const std::string& folder, frontend::Diagnostics& errors) {
    std::vector<std::string> found;
    search(folder, found, errors);
    std::ranges::sort(found);
    return found;
}

std::vector<std::string> find_inputs(const std::vector<std::string>& paths,
                                     frontend::Diagnostics& errors) {
    std::vector<std::string> found;
    for (const std::string& path : paths) {
        std::error_code ignored;
        if (!fs::is_directory(path, ignored)) {
            found.push_back(path);
            continue;
        }
        const std::size_t before = found.size() + errors.size();
        search(path, found, errors);
        if (found.size() + errors.size() == before) {
            errors.push_back(
                {path, {}, "the folder holds no .angel, .pog, .pmm, .bpo or .smt2 file"});
        }
    }
    std::sort(found.begin(), found.end());
    std::set<std::string> seen;
    std::erase_if(found,
                  [&](const std::string& path) { return !seen.insert(identity(path)).second; });
    return found;
}

Inputs load_inputs(const Selection& selection, std::size_t threads) {
    Inputs inputs;
    const std::vector<std::string> paths = find_inputs(selection.paths, inputs.errors);
    inputs.files = paths;
    Selector selector(selection, inputs);
    // A few at a time, so that a shard never holds the tasks of the whole run.
    const std::size_t files_at_once = 32 * threads;
    for (std::size_t first = 0; first < paths.size(); first += files_at_once) {
        const auto some =
            std::span(paths).subspan(first, std::min(files_at_once, paths.size() - first));
        for (LoadedFile& file : load_files(some, selection.options, threads)) {
            selector.add(std::move(file));
        }
    }
    if (const frontend::SourcePtr& text = selection.text) {
        logic::with_deep_stack(
            [&] { selector.add(load_file(text->path(), selection.options, text)); });
    }
    selector.finish();
    return inputs;
}

} // namespace uriel::driver
