#pragma once

#include <uzawa/base/parameter.h>

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace uzawa {

/// What `uzawa list` and the reference say about a method, an inverse or a problem.
struct About
{
  std::string name;
  std::string description;
  std::string source;
  std::vector<std::string> parameters;
};

/// Defining a `Registered<Factory>` at namespace scope adds it to the registry of its type.
template <class Factory>
class Registered
{
public:
  struct Entry
  {
    About about;
    Factory make;
  };

  Registered(const About &about, Factory make)
  {
    if (!entries().emplace(about.name, Entry{about, std::move(make)}).second)
      throw std::logic_error("the name '" + about.name + "' is registered twice");
  }

  static const std::map<std::string, Entry> &all() { return entries(); }

  /// Throws an InputError with the nearest name if there is no such entry.
  static const Entry &find(const std::string &name)
  {
    std::vector<std::string> names;
    for (const auto &entry : all())
      names.push_back(entry.first);
    return all().at(kinds::one_of(names).parse(name));
  }

  /// The kind of a parameter that names an entry.
  static Kind<std::string> names(const std::string &accepts)
  {
    return {accepts, [](const std::string &name) { return find(name).about.name; }};
  }

private:
  static std::map<std::string, Entry> &entries()
  {
    static std::map<std::string, Entry> registry;
    return registry;
  }
};

} // namespace uzawa
