<#-- What each dependency's POM says about it, for ComponentLists. -->
<#-- Maven adds a module's name to a URL that the module inherits, and no such page exists. -->
<#function website project>
  <#if project.originalModel.url?? || !project.parent??>
    <#return project.url!"">
  </#if>
  <#return website(project.parent)>
</#function>
{
<#list dependencyMap as entry>
  <#assign project = entry.getKey()>
  "${project.groupId}:${project.artifactId}": {
    "website": "${website(project)?json_string}",
    "licences": [
    <#list project.licenses as licence>
      {"name": "${(licence.name!"")?json_string}", "url": "${(licence.url!"")?json_string}"}<#sep>,</#sep>
    </#list>
    ]
  }<#sep>,</#sep>
</#list>
}
