#include "cli/verify/inputs.hpp"

#include "logic/deep_stack.hpp"
#include "obligations/cache/digest.hpp"
#include "report/results/shards.hpp"
#include "report/version.hpp"

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <map>
#include <set>

#include <fmt/format.h>

namespace uriel::cli {
namespace {

namespace fs = std::filesystem;

/// The same for all paths to one file.
std::string identity(const std::string& path) {
    std::error_code fault;
    const fs::path real = fs::canonical(path, fault);
    return fault ? path : real.string();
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
            if (frontend::is_input(path)) {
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
    std::string digest;
};

LoadedFile load_file(const std::string& path, const frontend::LoadOptions& options) {
    frontend::Loaded loaded = frontend::load(path, options);
    LoadedFile file{take_jobs(loaded), std::move(loaded.errors)};
    // Only the file's own name counts, so that shards may run in different checkouts.
    file.digest = fs::path(path).filename().string() +
                  obligations::digest(loaded.source ? loaded.source->text() : "");
    for (const frontend::SourcePtr& import : loaded.imports) {
        file.imports.push_back(import->path());
        file.digest += obligations::digest(import->text());
    }
    return file;
}

std::vector<LoadedFile> load_files(const std::vector<std::string>& paths,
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

/// An imported item is verified once: with its own file if that is an input, or else with the first
/// that imports it.
void drop_repeated_imports(std::vector<LoadedFile>& files, const std::vector<std::string>& paths) {
    std::map<std::string, const LoadedFile*> owners;
    for (std::size_t i = 0; i < files.size(); ++i) {
        owners.emplace(identity(paths[i]), &files[i]);
    }
    for (LoadedFile& file : files) {
        std::erase_if(file.jobs, [&](const Job& job) {
            return !job.task.imported_from.empty() &&
                   owners.emplace(identity(job.file), &file).first->second != &file;
        });
    }
}

void keep_named(Inputs& inputs, const std::set<std::string>& names) {
    const bool all_was_read = inputs.errors.empty();
    std::set<std::string> unmatched = names;
    std::erase_if(inputs.jobs, [&](const Job& job) {
        unmatched.erase(job.task.name);
        return !names.contains(job.task.name);
    });
    for (const std::string& name : unmatched) {
        inputs.errors.push_back(
            {.message = fmt::format("--only: no item is named '{}'{}", name,
                                    all_was_read ? "" : " in what could be read")});
    }
}

void keep_shard(Inputs& inputs, report::Shard shard) {
    shard.total_items = inputs.jobs.size();
    std::vector<Job> kept;
    for (std::size_t position = 0; position < inputs.jobs.size(); ++position) {
        if (report::shard_of(position, shard.count) == shard.index) {
            kept.push_back(std::move(inputs.jobs[position]));
            shard.positions.push_back(position);
        }
    }
    inputs.jobs = std::move(kept);
    inputs.shard = std::move(shard);
}

} // namespace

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
            errors.push_back({path, {}, "the folder holds no .angel, .pog or .pmm file"});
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
    inputs.files = find_inputs(selection.paths, inputs.errors);
    const std::set<std::string> only(selection.only.begin(), selection.only.end());
    std::string digests = fmt::format("{} {} {}\n", report::version(),
                                      selection.options.fingerprint(), fmt::join(only, " "));
    std::vector<LoadedFile> files = load_files(inputs.files, selection.options, threads);
    drop_repeated_imports(files, inputs.files);
    for (LoadedFile& file : files) {
        std::move(file.jobs.begin(), file.jobs.end(), std::back_inserter(inputs.jobs));
        inputs.errors.insert(inputs.errors.end(), file.errors.begin(), file.errors.end());
        inputs.files.insert(inputs.files.end(), file.imports.begin(), file.imports.end());
        digests += file.digest;
    }
    if (!only.empty()) {
        keep_named(inputs, only);
    }
    if (selection.shard) {
        keep_shard(inputs, *selection.shard);
        inputs.shard->inputs = obligations::digest(digests);
    }
    report::sort_errors(inputs.errors);
    return inputs;
}

} // namespace uriel::cli
