using System.Runtime.InteropServices;
using System.Text;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>Torch's threads spin while they wait for each other. That speeds up training, but in a silo that traces it takes the cores from reading and picking.</summary>
internal static class SharedCores
{
    private const string Variable = "OMP_WAIT_POLICY", Sleep = "PASSIVE";

    private static volatile bool onlyTrains;

    /// <summary>Says, before its silo starts, that this process has no other work for the cores.</summary>
    public static void ReserveForTraining() => onlyTrains = true;

    /// <summary>It must come before libtorch is loaded. Child processes inherit it, and the user's own setting stands.</summary>
    public static void LetTorchSleepWhileWaiting()
    {
        if (onlyTrains || Environment.GetEnvironmentVariable(Variable) is not null)
        {
            return;
        }

        Environment.SetEnvironmentVariable(Variable, Sleep);

        // Outside Windows, .NET changes only its own copy of the environment.
        if (!OperatingSystem.IsWindows())
        {
            _ = SetNative(Encoding.ASCII.GetBytes(Variable + '\0'), Encoding.ASCII.GetBytes(Sleep + '\0'), overwrite: 0);
        }
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetNative(byte[] name, byte[] value, int overwrite);
}
