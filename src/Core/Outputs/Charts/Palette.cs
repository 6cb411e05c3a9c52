using ScottPlot;

namespace IcePipeline.Outputs.Charts;

/// <summary>Okabe and Ito's colour-blind-safe colours, and the greys beside them.</summary>
internal static class Palette
{
    public static readonly Color Blue = new("#0072b2"), SkyBlue = new("#56b4e9"), Red = new("#d55e00"), Orange = new("#e69f00");
    public static readonly Color Green = new("#009e73"), Yellow = new("#f0e442"), Purple = new("#cc79a7");
    public static readonly Color Ink = new("#1b2733"), FaintInk = new("#556473"), Grey = new("#a4aeb8"), Pale = new("#e6ecf1"), NoData = new("#dde6ee");
}
