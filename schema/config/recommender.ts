export const recommenderSettings = {};
