using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;

namespace IcePipeline.Silo.Hosting;

/// <summary>
/// Has a command that traces frames done by a child process, and starts that again if it dies with a frame in hand. No handler inside
/// the process could do so: the usual death is the system's SIGKILL for want of memory. Keep this light, since every run waits for it.
/// </summary>
internal static class Supervisor
{
    /// <summary>Tells the child its two pipes: one that closes when the supervisor dies, and one on which it says whether it holds a frame.</summary>
    public const string PipesVariable = "ICEPIPE_SUPERVISOR";

    private const int UsualRestarts = 25, Interrupt = 2, Terminate = 15;

    private static int Restarts => Environment.GetEnvironmentVariable("ICEPIPE_RESTARTS") is { } text && int.TryParse(text, CultureInfo.InvariantCulture, out var given) ? given : UsualRestarts;

    public static bool IsWanted(string[] args) => TracesHere(args) && Environment.GetEnvironmentVariable(PipesVariable) is null && Restarts > 0 && !Debugger.IsAttached;

    public static bool TracesHere(string[] args) =>
        Array.FindAll(args, word => word != "--json") is ["run" or "demo" or "retry", ..] or ["schedule", "run-now", ..]
        && !Array.Exists(args, word => word is "--dry-run" or "--detach" or "--cluster" or "--help" or "-h" || word.StartsWith("--cluster=", StringComparison.Ordinal));

    public static int Run(string[] args)
    {
        if (Array.IndexOf(args, Detachment.ChildFlag) >= 0)
        {
            Detachment.LeaveSession();
        }

        for (var restarts = 0; ; restarts++)
        {
            var (exitCode, diedOnAFrame) = RunChild(args);
            if (!diedOnAFrame)
            {
                return exitCode;
            }

            var again = restarts < Restarts;
            Console.Error.WriteLine($"icepipe: the worker died (exit code {exitCode}) with frames in hand. "
                + (again ? "It starts again, and will try those alone." : $"That is {restarts + 1} times now; the same command resumes."));
            if (!again)
            {
                return ExitCode.Failed;
            }
        }
    }

    private static (int ExitCode, bool DiedOnAFrame) RunChild(string[] args)
    {
        using var lifeline = new AnonymousPipeServerStream(PipeDirection.Out, HandleInheritability.Inheritable);
        using var news = new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.Inheritable);
        var start = new ProcessStartInfo(ThisProgram.FileName, [.. ThisProgram.Arguments, .. args]);
        start.Environment[PipesVariable] = $"{lifeline.GetClientHandleAsString()} {news.GetClientHandleAsString()}";
        using var child = Process.Start(start)!;
        lifeline.DisposeLocalCopyOfClientHandle();
        news.DisposeLocalCopyOfClientHandle();

        var (stopped, holding) = (false, false);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => PassOn(signal, Interrupt));
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => PassOn(signal, Terminate));
        for (int word; (word = news.ReadByte()) >= 0;)
        {
            holding = word != 0;
        }

        child.WaitForExit();
        var died = !stopped && IsDeath(child.ExitCode);
        if (died && !holding)
        {
            Console.Error.WriteLine($"icepipe: the worker died (exit code {child.ExitCode}). The same command resumes.");
        }

        return (child.ExitCode, died && holding);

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

    // An exit of the program's own is none, nor one by SIGHUP, SIGINT, SIGQUIT or SIGTERM, which somebody meant.
    private static bool IsDeath(int exitCode) => exitCode is not ((>= ExitCode.Done and <= ExitCode.Quarantined) or 129 or 130 or 131 or 143);

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Send(int process, int signal);
}
