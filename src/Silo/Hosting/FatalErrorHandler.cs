using System.Diagnostics;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Silo.Hosting;

/// <summary>Ends the process of a silo that was declared dead or has a hung thread. The <see cref="Supervisor"/> or an orchestrator restarts it.</summary>
internal sealed class FatalErrorHandler : IFatalErrorHandler
{
    public static void Exit(string cause)
    {
        Console.Error.WriteLine($"icepipe: this process cannot go on: {PrintableText.Line(Secrets.Hide(cause))}");

        // An orderly exit would let other threads go on writing meanwhile. It is left for a container's first process, which cannot kill itself.
        Process.GetCurrentProcess().Kill();
        Environment.Exit(ExitCode.Failed);
    }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => Exit(exception?.Message ?? context ?? "it failed");
}
