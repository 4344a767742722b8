#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace pentaflow
{
  enum class ExitStatus
  {
    done          = 0,
    other         = 1,
    bad_input     = 2,
    solver_failed = 3
  };

  /// Joins whatever a stream can print.
  template <typename... Pieces>
  std::string
  concatenate(const Pieces &...pieces)
  {
    std::ostringstream text;
    (text << ... << pieces);
    return text.str();
  }

  /**
   * A failure that the user is told of in one message: its cause and its
   * remedy. All ranks must throw it together; see Communicator::collectively().
   */
  class Error : public std::runtime_error
  {
  public:
    Error(const ExitStatus exit_status, const std::string &message)
      : std::runtime_error(message)
      , status(exit_status)
    {
    }

    ExitStatus status;
  };

  template <typename... Pieces>
  Error
  input_error(const Pieces &...pieces)
  {
    return {ExitStatus::bad_input, concatenate(pieces...)};
  }

  template <typename... Pieces>
  Error
  solver_error(const Pieces &...pieces)
  {
    return {ExitStatus::solver_failed, concatenate(pieces...)};
  }
} // namespace pentaflow
