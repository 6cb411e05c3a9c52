using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;

namespace IcePipeline.Silo.Hosting;

/// <summary>
/// Runs 'serve', or a command that traces frames, in a child process, and restarts that if it dies at work. No handler inside the
/// process could do so: the usual death is the system's SIGKILL for want of memory. Keep this light, since every run waits for it.
/// </summary>
internal static class Supervisor
{
    /// <summary>Gives the child a pipe that closes when the supervisor dies, a pipe on which to say whether it is at work, and the number of restarts.</summary>
    public const string ChildVariable = "ICEPIPE_SUPERVISOR";

    private const int DefaultMaxRestarts = 25, Interrupt = 2, Terminate = 15;

    private static int MaxRestarts =>
        int.TryParse(Environment.GetEnvironmentVariable("ICEPIPE_RESTARTS"), CultureInfo.InvariantCulture, out var given) ? given : DefaultMaxRestarts;

    public static bool IsWanted(string[] args) =>
        (Serves(args) || TracesHere(args)) && Environment.GetEnvironmentVariable(ChildVariable) is null && MaxRestarts > 0 && !Debugger.IsAttached;

    public static int Run(string[] args) => Serves(args) ? SuperviseSilo(args) : SuperviseCommand(args);

    private static bool Serves(string[] args) => Array.Find(args, word => word != "--json") == "serve";

    private static bool TracesHere(string[] args) =>
        Array.FindAll(args, word => word != "--json") is ["run" or "demo" or "retry", ..] or ["schedule", "run-now", ..]
        && !Array.Exists(args, word => word is "--dry-run" or "--detach" or "--cluster" or "--help" or "-h" || word.StartsWith("--cluster=", StringComparison.Ordinal));

    private static int SuperviseCommand(string[] args)
    {
        if (Array.IndexOf(args, BackgroundProcess.ChildFlag) >= 0)
        {
            BackgroundProcess.LeaveSession();
        }

        for (var restarts = 0; ; restarts++)
        {
            var child = RunChild(args, restarts);
            if (!child.Died)
            {
                return child.Code;
            }

            var died = $"icepipe: the worker died (exit code {child.Code})";
            if (!child.WasWorking || restarts == MaxRestarts)
            {
                Console.Error.WriteLine($"{died}{(restarts > 0 ? $" after {restarts} restarts" : "")}. Run the same command again to resume.");
                return child.WasWorking ? ExitCode.Failed : child.Code;
            }

            Console.Error.WriteLine($"{died} while tracing frames. It is restarted, and will try those frames one at a time.");
        }
    }

    // A silo that has joined its cluster once is also restarted when it fails to join again, as it does while its store is away.
    private static int SuperviseSilo(string[] args)
    {
        for (int joins = 0, failedStarts = 0; ;)
        {
            var child = RunChild(args, joins);
            (joins, failedStarts) = child.WasWorking ? (joins + 1, 0) : (joins, failedStarts + 1);
            if (!(child.Died || (child.Failed && joins > 0)) || failedStarts > MaxRestarts)
            {
                return child.Code;
            }

            Console.Error.WriteLine($"icepipe: the silo ended (exit code {child.Code}), and is restarted.");
            Thread.Sleep(TimeSpan.FromSeconds(failedStarts));
        }
    }

    private static ChildExit RunChild(string[] args, int restarts)
    {
        using var lifeline = new AnonymousPipeServerStream(PipeDirection.Out, HandleInheritability.Inheritable);
        using var fromChild = new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.Inheritable);
        var start = new ProcessStartInfo(ThisProgram.FileName, [.. ThisProgram.Arguments, .. args]);
        start.Environment[ChildVariable] = $"{lifeline.GetClientHandleAsString()} {fromChild.GetClientHandleAsString()} {restarts}";
        using var child = Process.Start(start)!;
        lifeline.DisposeLocalCopyOfClientHandle();
        fromChild.DisposeLocalCopyOfClientHandle();

        var (stopped, working) = (false, false);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => PassOn(signal, Interrupt));
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => PassOn(signal, Terminate));
        for (int word; (word = fromChild.ReadByte()) >= 0;)
        {
            working = word != 0;
        }

        child.WaitForExit();
        return new ChildExit(child.ExitCode, stopped, working);

        // On Windows the console tells the child too.
        void PassOn(PosixSignalContext signal, int number)
        {
            signal.Cancel = stopped = true;
            if (!OperatingSystem.IsWindows() && !child.HasExited)
            {
                _ = Send(child.Id, number);
            }
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Send(int process, int signal);

    /// <param name="Stopped">Whether the supervisor was told to stop, and passed that on.</param>
    private sealed record ChildExit(int Code, bool Stopped, bool WasWorking)
    {
        /// <summary>Neither one of the program's own exits, nor one by SIGHUP, SIGINT, SIGQUIT or SIGTERM, which somebody meant.</summary>
        public bool Died => !Stopped && Code is not ((>= ExitCode.Done and <= ExitCode.Quarantined) or 129 or 130 or 131 or 143);

        public bool Failed => !Stopped && Code is ExitCode.Failed or ExitCode.Unusable;
    }
}
