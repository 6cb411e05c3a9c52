using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.About;

namespace IcePipeline.Outputs.Report;

/// <summary>The end of report.html: the methods, the references, and what the result was made from and with.</summary>
internal static class ProvenanceSections
{
    public static void Write(Html html, CampaignReport report, RunAccount account)
    {
        html.Line($"""<section id="methods"><h2>Methods and references</h2><div class="card prose"><p>{account.Methods}</p><ul class="references">""");
        foreach (var reference in account.References)
        {
            html.Line($"<li>{reference.InFull}</li>");
        }

        html.Line($"""
            </ul></div></section>
            <section id="provenance"><h2>Provenance</h2><dl class="card facts">
            <dt>Input</dt><dd><code>{string.Join(", ", [report.Input, .. report.MoreInputs ?? []])}</code></dd>
            <dt>Command</dt><dd><code>{account.CommandLine}</code>{(account.CommandLine is null ? RunAccount.NoCommandLine : "")}</dd>
            <dt>To make it again</dt><dd><code>icepipe remake THIS_FOLDER FRAMES</code></dd>
            <dt>Campaign</dt><dd><code>{report.Campaign}</code></dd>
            <dt>Model</dt><dd><b>{report.Model.Name}</b>: {report.Model.Summary}</dd>
            <dt>Model digest</dt><dd><code>{report.Model.Digest}</code></dd>
            <dt>Input digests</dt><dd>Each transect's <code>{TransectFiles.Document}</code> gives the SHA-256 of its frames.</dd>
            <dt>Program</dt><dd>icepipe {report.ProgramVersion}</dd>
            <dt>Plan</dt><dd><details><summary>Every setting that affects the result</summary><pre>{Json.Text(report.Plan)}</pre></details></dd>
            </dl></section>
            """);
    }
}
