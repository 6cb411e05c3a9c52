using IcePipeline.Benchmarks.Rig;

namespace IcePipeline.Tests.Cluster;

public sealed class ProcessImageTests
{
    [SkippableFact]
    public async Task A_process_is_replaced_even_while_it_starts_threads()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "only Linux refuses threads meanwhile");

        // It is a race, so one turn would prove little.
        for (var turn = 0; turn < 8; turn++)
        {
            using var process = ThawedProcess.Start();

            Assert.True(await process.EndAsync() == ThawedProcess.Replaced, process.Log);
        }
    }
}
