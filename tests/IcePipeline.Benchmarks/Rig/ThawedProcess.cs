using IcePipeline.Client.Commands;
using IcePipeline.Silo.Serving;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>The hidden command that replaces its process while it starts threads, as a silo's pool does when it thaws.</summary>
internal static class ThawedProcess
{
    /// <summary>The exit code of the program that takes its place.</summary>
    public const int Replaced = 42;

    private const string Name = "thawed";

    public static Verb Create() => new Verb(Name, "Replace a busy process.", "") { Hidden = true }.Does(_ =>
    {
        // The system takes longer over a long command, and has more time to refuse a thread.
        string[] command = ["/bin/sh", "-c", $"exit {Replaced}", .. Enumerable.Repeat("x", 100_000)];
        new Thread(() =>
        {
            while (true)
            {
                var thread = new Thread(() => { });
                thread.Start();
                thread.Join();
            }
        }).Start();
        ProcessImage.Replace(command);
        return ExitCode.Failed;
    });

    public static Child Start() => new(ThisProgram.FileName, [typeof(ThawedProcess).Assembly.Location, Name]);
}
