using System.Diagnostics;
using System.Globalization;
using IcePipeline.Storage;
using Microsoft.Win32.SafeHandles;

namespace IcePipeline.Silo.Hosting;

/// <summary>The child's side of <see cref="Supervisor"/>. An embedded silo that cannot go on ends the process, for the supervisor to replace.</summary>
internal sealed class Supervised : IFatalErrorHandler
{
    private static FileStream? news;

    /// <summary>From now on this process does not outlive its supervisor, if it has one: killing the command kills the work.</summary>
    public static void Attach()
    {
        if (Environment.GetEnvironmentVariable(Supervisor.PipesVariable)?.Split(' ') is not [var lifeline, var upwards])
        {
            return;
        }

        Environment.SetEnvironmentVariable(Supervisor.PipesVariable, null);
        news = Open(upwards, FileAccess.Write);
        var watch = new Thread(() =>
        {
            using var silent = Open(lifeline, FileAccess.Read);
            silent.ReadByte();
            Process.GetCurrentProcess().Kill();
        });
        (watch.Name, watch.IsBackground) = ("lifeline", true);
        watch.Start();
    }

    public static void TellHolding(bool anyFrame)
    {
        try
        {
            news?.WriteByte(anyFrame ? (byte)1 : (byte)0);
        }
        catch (IOException)
        {
            // The supervisor is gone, and the lifeline is about to end this process.
        }
    }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        Console.Error.WriteLine($"icepipe: the worker cannot go on: {PrintableText.Line(Secrets.Hide(exception?.Message ?? context ?? "it failed"))}");
        Process.GetCurrentProcess().Kill();
    }

    private static FileStream Open(string handle, FileAccess access) => new(new SafeFileHandle(nint.Parse(handle, CultureInfo.InvariantCulture), ownsHandle: false), access, bufferSize: 0);
}
