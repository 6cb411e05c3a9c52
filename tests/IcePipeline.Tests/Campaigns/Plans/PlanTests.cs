using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Tests.Campaigns.Plans;

public sealed class PlanTests
{
    private static readonly Plan Base = new("model", new(), new(0.5), new());

    [Fact]
    public void Each_stage_is_keyed_by_its_own_inputs_and_no_others()
    {
        Assert.Equal((true, true), Changes(Base, "other frame"));
        Assert.Equal((true, true), Changes(Base with { ModelDigest = "other" }));
        Assert.Equal((true, true), Changes(Base with { Preparation = new(ColumnMetres: 10) }));
        Assert.Equal((true, true), Changes(Base with { InferenceVersion = Base.InferenceVersion + 1 }));
        Assert.Equal((false, true), Changes(Base with { Picking = new(0.6) }));
        Assert.Equal((false, true), Changes(Base with { PickingVersion = Base.PickingVersion + 1 }));
        Assert.Equal((false, false), Changes(Base with { Transects = new(100) }));

        static (bool Inference, bool Picking) Changes(Plan plan, string frame = "frame") =>
            (plan.InferenceDigest(frame) != Base.InferenceDigest("frame"), plan.PickingDigest(frame) != Base.PickingDigest("frame"));
    }

    [Fact]
    public void A_wrong_request_lists_all_its_faults()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["file"], "");
        var request = new CampaignRequest(folder["absent"], folder["file/out"]) { Model = "nonesuch", Threshold = double.NaN, TransectKm = 0 };

        var faults = Assert.Throws<UnusableInputException>(() => Planner.Make(request, folder["store"])).Message.Split('\n');

        Assert.Collection(faults, Says("no such file"), Says("--out must be a folder"), Says("--threshold"), Says("--transect-km"), Says("model 'nonesuch'"));

        static Action<string> Says(string words) => fault => Assert.Contains(words, fault);
    }
}
