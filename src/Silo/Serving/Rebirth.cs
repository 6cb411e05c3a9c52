using System.Diagnostics;
using IcePipeline.Client.Commands;
using IcePipeline.Storage;

namespace IcePipeline.Silo.Serving;

/// <summary>
/// A silo that was frozen, or voted dead, holds work that others have taken over. It must not finish any of it, so the process
/// replaces itself with a new one, which joins as a new silo.
/// </summary>
/// <param name="longestPause">Shorter than the others take to give a silo up.</param>
internal sealed class Rebirth(TimeSpan longestPause) : IFatalErrorHandler
{
    private readonly Lock once = new();
    private long awakeAt = Stopwatch.GetTimestamp();

    /// <summary>Once it is, the process ends where it would have started anew.</summary>
    public CancellationToken Stopping { get; init; }

    public void Watch() => new Thread(() =>
    {
        while (true)
        {
            // Taken before the check, so that a freeze between the two is not forgotten.
            var now = Stopwatch.GetTimestamp();
            IfFrozen();
            Volatile.Write(ref awakeAt, now);
            Thread.Sleep(200);
        }
    })
    { Name = "freeze watch", IsBackground = true }.Start();

    /// <summary>Returns only if the process has not been paused for too long.</summary>
    public void IfFrozen()
    {
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref awakeAt)) is var pause && pause > longestPause)
        {
            StartAnew($"it stood still for {pause.TotalSeconds:F0} s");
        }
    }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => StartAnew(exception?.Message ?? context ?? "it failed");

    private void StartAnew(string cause)
    {
        lock (once)
        {
            Console.Error.WriteLine($"icepipe: this silo has lost its place in the cluster: {Secrets.Hide(cause)}");
            if (!OperatingSystem.IsWindows() && !Stopping.IsCancellationRequested)
            {
                ProcessImage.Replace([ThisProgram.FileName, .. ThisProgram.Arguments, .. Environment.GetCommandLineArgs().Skip(1)]);
            }

            Process.GetCurrentProcess().Kill();
        }
    }
}
