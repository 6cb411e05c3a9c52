using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using IcePipeline.Client.Commands;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>A process that the rig started, with all that it has printed. It is killed when disposed of.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    public Child(string program, IEnumerable<string> arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal) || name.StartsWith("ICEPIPE_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Standard output and standard error together.</summary>
    public string Log => string.Join('\n', lines);

    public (double CpuSeconds, double PeakMegabytes) Usage()
    {
        process.Refresh();
        return (process.TotalProcessorTime.TotalSeconds, Math.Max(process.PeakWorkingSet64, process.WorkingSet64) / 1e6);
    }

    public static Child Icepipe(IEnumerable<string> arguments, params (string Name, string Value)[] variables) => new(ThisProgram.FileName, [.. ThisProgram.Arguments, .. arguments], variables);

    /// <summary>The child that does a supervised command's work, or the process itself if it has none. Only Linux tells.</summary>
    public static int WorkerOf(int process)
    {
        try
        {
            return File.ReadAllText($"/proc/{process}/task/{process}/children").Split(' ') is [{ Length: > 0 } first, ..] ? int.Parse(first, CultureInfo.InvariantCulture) : process;
        }
        catch (IOException)
        {
            return process;
        }
    }

    /// <summary>Runs a program to its end, and says whether it succeeded.</summary>
    public static async Task<bool> SucceedsAsync(string program, params string[] arguments)
    {
        using var child = new Child(program, arguments);
        return await child.EndAsync() == 0;
    }

    public Task SignalAsync(string signal) => SucceedsAsync("sh", "-c", $"kill -{signal} {Id}");

    /// <summary>For a supervised command: SIGSTOP and SIGCONT are not passed on.</summary>
    public Task SignalWorkerAsync(string signal) => SucceedsAsync("sh", "-c", $"kill -{signal} {WorkerOf(Id)}");

    public async Task<int> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Until.Limit);
        return process.ExitCode;
    }

    /// <summary>SIGKILL, for its children too.</summary>
    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(Until.Limit);
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
