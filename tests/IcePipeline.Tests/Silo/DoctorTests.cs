using System.CommandLine;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Silo;
using IcePipeline.Silo.Doctor;

namespace IcePipeline.Tests.Silo;

public sealed class DoctorTests
{
    [Fact]
    public async Task A_sound_machine_passes_and_an_unusable_store_or_a_silent_cluster_gets_advice()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["file"], "");

        var sound = await Icepipe.RunAsync("doctor", "--store", folder["store"]);
        var blocked = await Icepipe.RunAsync("doctor", "--store", folder["file/store"]);
        var silent = await Icepipe.RunAsync("doctor", "--cluster", $"127.0.0.1:{SparePorts.Take()}");

        Assert.Equal([0, 1, 1], [sound.ExitCode, blocked.ExitCode, silent.ExitCode]);
        Assert.Matches("ok +torch .*default.* run on cpu", sound.Output);
        Assert.Matches(@"failed +store .*\n +Give --store a folder", blocked.Output);
        Assert.Matches(@"failed +cluster .*\n +Start 'icepipe serve'", silent.Output);
    }

    [Fact]
    public void A_misspelt_variable_is_named()
    {
        var root = new Command("icepipe");
        CommandList.Create().ToList().ForEach(root.Add);

        var diagnosis = DoctorChecks.Variables(root, ["PATH", "ICEPIPE_ROOTS", "ICEPIPE_TRANSECT_KM", "ICEPIPE_AZURE_SAS", "ICEPIPE_STOR"]);

        Assert.Equal((Health.Warning, "nothing reads ICEPIPE_STOR"), (diagnosis.Health, diagnosis.Found));
    }
}
