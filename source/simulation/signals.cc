#include <pentaflow/simulation/signals.h>

#include <atomic>
#include <csignal>
#include <ctime>

namespace pentaflow::inline simulation
{
  namespace
  {
    std::atomic<std::time_t> time_of_request = 0;

    void
    request_stop(const int signal)
    {
      // Wrappers pass one signal on twice, and that is no second Ctrl-C.
      const std::time_t now = std::time(nullptr);
      if (time_of_request == 0)
        time_of_request = now;
      else if (signal == SIGINT && now > time_of_request + 1)
        {
          std::signal(SIGINT, SIG_DFL);
          std::raise(SIGINT);
        }
    }
  } // namespace

  void
  catch_signals()
  {
    for (const int signal : {SIGTERM, SIGINT, SIGUSR1})
      std::signal(signal, request_stop);
    std::signal(SIGXFSZ, SIG_IGN);
  }

  bool
  stop_is_requested()
  {
    return time_of_request != 0;
  }
} // namespace pentaflow::inline simulation
