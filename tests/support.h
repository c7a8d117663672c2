#pragma once

#include "study/run.h"

#include <uzawa/base/error.h>

#include <deal.II/lac/full_matrix.h>

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace uzawa::test {

using Assignments = std::vector<std::string>;
using Dense = dealii::FullMatrix<double>;

std::filesystem::path source_path(const std::string &relative);

/// A file under params/, if one is named, and then `Section/Key=value`.
Settings settings_of(const Assignments &assignments, const std::string &file = "");

struct Outcome
{
  Result result;
  std::map<std::string, double> errors, quantities;
  std::map<std::string, std::string> files;
};
Outcome run(const Assignments &assignments, const std::string &file = "");

Assignments operator+(Assignments first, const Assignments &second);

Dense dense(const Operator &matrix);
Operator sparse(const Dense &matrix);
double distance(Vector a, const Vector &b);

/// The least-squares solution of the whole system, by LAPACK's singular value decomposition.
BlockVector dense_solution(const SaddlePointSystem &system);

/// Whether `work` throws an InputError whose message has all of these parts.
testing::AssertionResult refuses(const std::function<void()> &work,
                                 const std::vector<std::string> &parts);

/// An empty folder that lives as long as this object.
class Scratch
{
public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;

  std::filesystem::path write(const std::string &name, const std::string &content) const;
  [[nodiscard]] std::string read(const std::string &name) const;

  std::filesystem::path path;
};

/// The same text as other editors and systems save it.
std::vector<std::string> encodings_of(const std::string &ascii);

} // namespace uzawa::test
