using System.Diagnostics;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Commands;

namespace IcePipeline.Tests.Support;

/// <summary>A real icepipe process. It is killed if the test ends before it does.</summary>
internal sealed class IcepipeProcess : IDisposable
{
    private readonly Process process;
    private readonly Task<string> output, error;

    public IcepipeProcess(IEnumerable<string> args, params (string Name, string? Value)[] variables)
    {
        var start = new ProcessStartInfo(ThisProgram.FileName, [.. ThisProgram.Arguments, .. args]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal) || name.StartsWith("ICEPIPE_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start)!;
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public int Id => process.Id;

    /// <summary>The process that does a supervised command's work.</summary>
    public int WorkerId => Child.WorkerOf(Id);

    public bool HasExited => process.HasExited;

    public static async Task<Outcome> RunAsync(params string[] args)
    {
        using var process = new IcepipeProcess(args);
        return await process.EndAsync();
    }

    public async Task<Outcome> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Wait.Limit);
        return new Outcome(process.ExitCode, await output.WaitAsync(Wait.Limit), await error);
    }

    /// <summary>SIGKILL.</summary>
    public Task<Outcome> KillAsync()
    {
        process.Kill();
        return EndAsync();
    }

    public async Task SignalAsync(string signal, int? process = null)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process ?? Id}"]);
        await kill.WaitForExitAsync();
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
