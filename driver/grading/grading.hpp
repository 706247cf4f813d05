// Private to uriel: not installed.
#pragma once

#include "frontend/angel/exercises.hpp"
#include "obligations/prover.hpp"

#include <ostream>

namespace uriel::driver {

/// What one submission earns for one exercise.
struct Grade {
    std::string file;
    std::string exercise;
    /// The solution's status, or `missing`, or `error`.
    std::string status;
    double marks = 0;
    double out_of = 0;
    std::string reason; ///< empty when it is verified
    /// The files that the submission names in its imports, by their canonical paths.
    std::vector<std::string> imports;
    bool has_solutions = false;

    /// One line of JSON, which holds it all.
    [[nodiscard]] std::string to_record() const;
    static Grade from_record(const std::string& record);
};

/// The teacher's file of exercises, with those that it imports.
class Sheet {
public:
    /// Call it on a deep stack.
    explicit Sheet(const std::string& path);

    [[nodiscard]] const frontend::Diagnostics& errors() const { return module_.errors; }
    [[nodiscard]] std::size_t size() const { return exercises_.size(); }
    /// Whether the path is that of one of the teacher's own files.
    [[nodiscard]] bool holds(const std::string& path) const;

    /// With no marks yet.
    [[nodiscard]] Grade blank(const std::string& submission, std::size_t exercise) const;
    /// Bad input does not throw, but may take any time. Call it on a deep stack.
    [[nodiscard]] Grade grade(const std::string& submission, std::size_t exercise,
                              obligations::Prover& prover) const;

private:
    class Imports;

    frontend::angel::Module module_;
    std::vector<frontend::SourcePtr> sources_; ///< the sheet first
    std::vector<std::shared_ptr<const engine::Exercise>> exercises_;
};

/// `format` is `text`, `csv`, `json` or `junit`.
void write_grades(std::ostream& out, std::span<const Grade> grades, std::string_view format);

} // namespace uriel::driver
