using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Campaigns.Selection;

/// <summary>Checks a request's selection before any work starts.</summary>
internal static class SelectionPlanner
{
    /// <summary>The selection as a plan records it, with the region's digest in place of its path. Null if it leaves nothing out.</summary>
    public static FrameSelection? Make(FrameSelection? selection, List<string> faults)
    {
        if (selection is null || selection == new FrameSelection())
        {
            return null;
        }

        if (selection.StartDate > selection.EndDate)
        {
            faults.Add($"--start-date {selection.StartDate:O} is after --end-date {selection.EndDate:O}.");
        }

        try
        {
            _ = selection.Bbox is null ? null : Region.OfBox(selection.Bbox);
            return selection with { Region = selection.Region is { Length: > 0 } file ? Region.Read(file).Digest : null };
        }
        catch (UnusableInputException fault)
        {
            faults.Add(fault.Message);
            return null;
        }
    }
}
