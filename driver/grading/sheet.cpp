#include "driver/batch.hpp"
#include "driver/grading/grading.hpp"
#include "frontend/angel/file_reader.hpp"
#include "report/results/findings.hpp"

#include <algorithm>
#include <filesystem>
#include <ranges>

#include <fmt/format.h>

namespace uriel::driver {
namespace {

namespace fs = std::filesystem;
using frontend::Diagnostics;
using frontend::SourcePtr;
using frontend::angel::canonical_path;
using frontend::angel::Module;

std::string reason_of(const frontend::Diagnostic& error) {
    return fmt::format("{}:{}:{}: {}", fs::path(error.file).filename().string(),
                       error.position.line, error.position.column, error.message);
}

std::string reason_of(const report::ItemResult& item) {
    const std::vector<report::Finding> findings = report::findings_of(item);
    if (findings.empty()) {
        return "";
    }
    const report::Finding& worst =
        *std::ranges::min_element(findings, {}, &report::Finding::status);
    std::string reason = fmt::format("line {}", worst.line);
    std::string_view separator = ": ";
    for (const auto& [heading, text] : worst.details) {
        const bool is_telling = heading.empty() || heading == "must show" ||
                                heading == "counterexample" || text.starts_with("it leans on");
        if (is_telling) {
            const bool is_headed = !heading.empty() && heading != "note";
            reason += fmt::format("{}{}{}", std::exchange(separator, "; "),
                                  is_headed ? heading + ": " : "", text);
        }
    }
    return reason;
}

/// A link counts as the file that it leads to.
SourcePtr read_within(const fs::path& folder, const std::string& path, Diagnostics& errors) {
    const fs::path relative = fs::path(canonical_path(path)).lexically_relative(folder);
    if (relative.empty() || *relative.begin() == "..") {
        errors.push_back({path, {}, "it lies outside the submission's folder"});
        return nullptr;
    }
    return frontend::read_source(path, errors);
}

} // namespace

/// Serves one submission's imports: the teacher's files from memory, and its own from its folder.
class Sheet::Imports {
public:
    Imports(const Sheet& sheet, const std::string& submission)
        : sheet_(&sheet), folder_(canonical_path(fs::absolute(submission).parent_path().string())) {
    }

    /// An import that cannot be read stands for the sheet, if no other does.
    Module read(const std::string& submission) {
        Module module;
        const SourcePtr source = read_within(folder_, submission, module.errors);
        if (!source) {
            return module;
        }
        const frontend::LoadOptions options{.read_import = std::bind_front(&Imports::serve, this)};
        module = frontend::angel::read_module(source, options);
        if (!has_served_sheet_ && !unread_.empty()) {
            stands_for_sheet_ = unread_;
            module = frontend::angel::read_module(source, options);
        }
        return module;
    }

    std::vector<std::string> asked;

private:
    SourcePtr serve(const std::string& path, Diagnostics& errors) {
        asked.push_back(canonical_path(path));
        SourcePtr source = teachers_copy_of(path);
        if (!source) {
            source = read_within(folder_, path, errors);
            source = source && sets_an_exercise(*source) ? sheet_->sources_.front() : source;
        }
        unread_ = source || !unread_.empty() ? unread_ : path;
        has_served_sheet_ = has_served_sheet_ || source == sheet_->sources_.front();
        return source;
    }

    [[nodiscard]] SourcePtr teachers_copy_of(const std::string& path) const {
        const std::vector<SourcePtr>& all = sheet_->sources_;
        auto found = std::ranges::find(all, canonical_path(path), [](const SourcePtr& each) {
            return canonical_path(each->path());
        });
        if (found == all.end()) {
            found = std::ranges::find(all, fs::path(path).filename(), [](const SourcePtr& each) {
                return fs::path(each->path()).filename();
            });
        }
        return found != all.end() ? *found : path == stands_for_sheet_ ? all.front() : nullptr;
    }

    [[nodiscard]] bool sets_an_exercise(const frontend::SourceFile& source) const {
        const auto is_heading = [&](const auto& words) {
            const auto& [keyword, name] = words;
            return keyword.is("exercise") &&
                   std::ranges::any_of(sheet_->exercises_, [&](const auto& exercise) {
                       return name.is(exercise->development->name);
                   });
        };
        const auto tokens = frontend::angel::tokenise(source.text());
        return std::ranges::any_of(tokens | std::views::pairwise, is_heading);
    }

    const Sheet* sheet_;
    fs::path folder_;
    bool has_served_sheet_ = false;
    std::string unread_; // the first import that could not be read
    std::string stands_for_sheet_;
};

Sheet::Sheet(const std::string& path) {
    if (const SourcePtr source = frontend::read_source(path, module_.errors)) {
        module_ = frontend::angel::read_module(source);
        sources_ = module_.imports;
        sources_.insert(sources_.begin(), source);
        exercises_ = frontend::angel::exercises_of(module_);
    }
    if (exercises_.empty() && module_.errors.empty()) {
        module_.errors.push_back({path, {}, "the file sets no `exercise`"});
    }
}

bool Sheet::holds(const std::string& path) const {
    return std::ranges::any_of(sources_, [wanted = canonical_path(path)](const SourcePtr& each) {
        return canonical_path(each->path()) == wanted;
    });
}

Grade Sheet::blank(const std::string& submission, std::size_t exercise) const {
    return {.file = submission,
            .exercise = exercises_.at(exercise)->development->name,
            .status = "error",
            .out_of = exercises_[exercise]->marks,
            .has_solutions = true};
}

Grade Sheet::grade(const std::string& submission, std::size_t exercise,
                   obligations::Prover& prover) const {
    Grade grade = blank(submission, exercise);
    Imports imports(*this, submission);
    Module module = imports.read(submission);
    grade.imports = imports.asked;
    grade.has_solutions =
        std::ranges::contains(module.items, "solution", &frontend::angel::NamedItem::kind);

    const engine::Exercise& set = *exercises_[exercise];
    const auto answer = std::ranges::find_if(module.items, [&](const auto& item) {
        const auto answered = frontend::angel::answered_by(item, module);
        return answered && answered->file == set.file &&
               answered->development->name == grade.exercise;
    });
    std::vector<Job> jobs = answer == module.items.end() ? std::vector<Job>() : take_jobs(module);
    std::erase_if(jobs, [&](const Job& job) {
        return job.task.name != answer->name || job.task.line != answer->place.line ||
               !job.task.imported_from.empty();
    });
    report::Report report = run_batch(std::move(jobs), prover);
    // An item of another kind may have its name, and stand on its line.
    const auto item = std::ranges::find(report.items, "solution", &report::ItemResult::kind);
    report.errors.append_range(module.errors);
    // A step fails too where a procedure that it calls could not be read.
    const bool rests_on_error = item != report.items.end() && !report.errors.empty() &&
                                reason_of(*item).contains("its text is in error");
    if (item != report.items.end() && !rests_on_error) {
        grade.status = to_string(item->status);
        grade.marks = item->status == report::Status::Verified ? set.marks : 0;
        grade.reason = reason_of(*item);
    } else if (!report.errors.empty()) {
        grade.status = module.source || fs::exists(submission) ? "error" : "missing";
        grade.reason = reason_of(report.errors.front());
    } else {
        const bool is_own = std::ranges::any_of(module.items, [&](const auto& each) {
            return each.kind == "exercise" && each.name == grade.exercise;
        });
        grade.status = "missing";
        grade.reason = is_own ? "it sets an exercise of its own, and does not import the teacher's"
                              : fmt::format("it has no `solution {}`", grade.exercise);
    }
    return grade;
}

} // namespace uriel::driver
