using System.Diagnostics;
using System.Globalization;
using Microsoft.Win32.SafeHandles;

namespace IcePipeline.Silo.Hosting;

/// <summary>The child's side of <see cref="Supervisor"/>.</summary>
internal static class Supervised
{
    private static FileStream? toSupervisor;

    /// <summary>Whether this process replaces one that died.</summary>
    public static bool IsRestart { get; private set; }

    /// <summary>From now on this process does not outlive its supervisor, if it has one: killing the command kills the work.</summary>
    public static void Attach()
    {
        if (Environment.GetEnvironmentVariable(Supervisor.ChildVariable)?.Split(' ') is not [var lifeline, var upwards, var restarts])
        {
            return;
        }

        Environment.SetEnvironmentVariable(Supervisor.ChildVariable, null);
        (toSupervisor, IsRestart) = (Open(upwards, FileAccess.Write), restarts != "0");
        var watch = new Thread(() =>
        {
            using var pipe = Open(lifeline, FileAccess.Read);
            pipe.ReadByte();
            Process.GetCurrentProcess().Kill();
        });
        (watch.Name, watch.IsBackground) = ("lifeline", true);
        watch.Start();
    }

    /// <summary>Tells the supervisor whether this process is at work: tracing a frame for a command, or serving in its cluster.</summary>
    public static void ReportWorking(bool working)
    {
        try
        {
            toSupervisor?.WriteByte(working ? (byte)1 : (byte)0);
        }
        catch (IOException)
        {
            // The supervisor is gone, and the lifeline is about to end this process.
        }
    }

    private static FileStream Open(string handle, FileAccess access) =>
        new(new SafeFileHandle(nint.Parse(handle, CultureInfo.InvariantCulture), ownsHandle: false), access, bufferSize: 0);
}
