export const signals = {
  'Steps learned from': '已学习的步数',
  'Each was predicted first, then learned': '每一步都先预测，再学习',
  'Next product in the top 10': '下一件商品命中前 10 的比例',
  'Over the latest steps': '按最近的步骤统计',
  'What the ranker has learned': '排序模型学到了什么',
  'How much each signal sets the leading products apart, in this shop': '在本店中，各信号对区分靠前商品的贡献',
  Signal: '信号',
};
